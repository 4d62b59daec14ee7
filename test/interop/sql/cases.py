"""Gives a producer's plans and answers in the form that judge-queries.js reads."""

import base64
import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

import pyarrow as pa


class Producer(Protocol):
    def answer(self, query: str, /) -> pa.Table: ...

    def plan(self, query: str, /) -> bytes: ...


def print_cases(over: Callable[[dict[str, Path]], Producer]) -> None:
    request = json.load(sys.stdin)
    producer = over({name: Path(path) for name, path in request["tables"].items()})
    cases = []
    for query in request["queries"]:
        case = {"name": query["name"]}
        try:
            case["answer"] = base64.b64encode(stream_of(producer.answer(query["sql"]))).decode()
            case["plan"] = base64.b64encode(producer.plan(query["sql"])).decode()
        except Exception as error:
            case["reason"] = f"{type(error).__name__}: {error}".split("\n")[0]
        cases.append(case)
    json.dump(cases, sys.stdout)


def stream_of(table: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().to_pybytes()
