"""Usage: walk_calls.py duckdb|ibis|pyarrow [PATTERN]. Calls a producer's functions on edge values, through its plans.

A module in calls/ has the `CALLS`, in which `{a|b}` gives one call for each choice. Its `REFUSED` and `DIFFERENT` map
patterns to causes: for the calls on which Millrace gives an error, and those for which it gives other rows.
The last line is a summary in JSON.
"""

import importlib
import json
import re
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Protocol, TypeVar

import pyarrow as pa
import pyarrow.parquet as pq

from calls.edge_table import TABLE
from cases import Producer
from choices import expand
from millrace import Millrace, Refused
from rows import difference

T = TypeVar("T")


class Caller(Producer, Protocol):
    def query_of(self, call: str, rows: list[int] | None) -> str:
        """A call on the rows with these ids, or on all. One that is a query already stays as it is."""

    def inputs(self, query: str) -> list[bytes]:
        """The stream for an extended expression. A plan needs none."""


def attempt(action: Callable[[], T]) -> T | None:
    try:
        return action()
    except Exception:
        return None


def answered(producer: Caller, call: str) -> tuple[str, pa.Table | None]:
    """The query of a call and its answer. An expression leaves out the rows on which the producer fails."""
    query = producer.query_of(call, None)
    expected = attempt(lambda: producer.answer(query))
    if expected is not None or query == call:
        return query, expected
    runs = lambda row: attempt(lambda: producer.answer(producer.query_of(call, [row]))) is not None
    good = [row for row in range(TABLE.num_rows) if runs(row)]
    query = producer.query_of(call, good)
    return query, attempt(lambda: producer.answer(query)) if good else None


def judge(producer: Caller, engine: Millrace, call: str) -> tuple[str, str]:
    if attempt(lambda: producer.plan(producer.query_of(call, None))) is None:
        return "unwritten", ""
    query, expected = answered(producer, call)
    plan = attempt(lambda: producer.plan(query))
    if expected is None or plan is None:
        return "unanswered", ""
    inputs = producer.inputs(query)
    is_ordered = bool(inputs or re.search(r"order by|\.order_by", call))
    try:
        fault = difference(expected, engine.run(plan, *inputs), is_ordered)
    except Refused as error:
        return "refused", str(error)
    return ("different", fault) if fault else ("right", "")


def main(name: str, pattern: str = "") -> None:
    calls = importlib.import_module(f"calls.{name}_calls")
    counts: Counter[str] = Counter()
    failures, unused = [], {*calls.REFUSED, *calls.DIFFERENT}
    with tempfile.TemporaryDirectory() as folder:
        tables = {"t": Path(folder, "t.parquet")}
        pq.write_table(TABLE, tables["t"])
        producer = calls.Caller(tables)
        with Millrace(tables) as engine:
            for call in (call for template in calls.CALLS for call in expand(template) if re.search(pattern, call)):
                verdict, detail = judge(producer, engine, call)
                if verdict in ("refused", "different"):
                    excuses = calls.REFUSED if verdict == "refused" else calls.DIFFERENT
                    matches = {excuse for excuse in excuses if re.search(excuse, call)}
                    unused -= matches
                    if not matches:
                        failures.append(f"{verdict} {call}  -->  {detail[:160]}")
                elif verdict != "right" and pattern:
                    print(verdict, call)
                counts[verdict] += 1
    if pattern:
        print(*failures, sep="\n")
    else:
        failures += [f"nothing is refused or different that matches {excuse}" for excuse in sorted(unused)]
    print(json.dumps({"counts": counts, "failures": len(failures) if pattern else failures}))


if __name__ == "__main__":
    main(*sys.argv[1:])
