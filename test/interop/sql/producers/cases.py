"""Gives a producer's plans and answers in the form that judge-queries.js reads."""

import base64
import json
import sys
from collections.abc import Callable

import pyarrow as pa


def print_cases(queries: list[dict[str, str]], answer: Callable[[str], pa.Table], plan: Callable[[str], bytes]) -> None:
    cases = []
    for query in queries:
        case = {"name": query["name"]}
        try:
            case["answer"] = base64.b64encode(stream_of(answer(query["sql"]))).decode()
            case["plan"] = base64.b64encode(plan(query["sql"])).decode()
        except Exception as error:
            case["reason"] = f"{type(error).__name__}: {error}".split("\n")[0]
        cases.append(case)
    json.dump(cases, sys.stdout)


def stream_of(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()
