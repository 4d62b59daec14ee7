"""Runs generated queries through DataFusion's producer, and compares the rows of its plans with its own answers.

Each plan, as bound and as optimized, gets one verdict. The last line is a summary in JSON.

  right              The rows are DataFusion's.
  noted              The query uses something that DataFusion leaves out of plans, and `check` has a note on just that.
  consumer agrees    DataFusion's own consumer gets our rows from the plan.
  DuckDB agrees      DuckDB gets our rows from the SQL, so DataFusion's answer is wrong.
  ambiguous          Refused by name, as the optimizer has made two keys of grouping sets alike.
  unwritten          DataFusion answers the query, but cannot write this plan.
  refused, different Failures.
"""

import argparse
import json
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random

import pyarrow as pa
from datafusion.substrait import Plan

from datafusion_oracle import Oracle
from duckdb_referee import DuckDB
from generator.queries import Query, generate
from generator.tables import write_tables
from millrace import Millrace, Refused
from rows import difference

QUERIES_PER_TABLES = 500
AMBIGUOUS = "unsupported: a key that is twice in a grouping set"
FAILURES = ("refused", "different")


def judge(query: Query, plan: Plan, expected: pa.Table, oracle: Oracle, engine: Millrace, duckdb: DuckDB) -> tuple[str, str]:
    try:
        found = engine.run(plan.encode())
    except Refused as error:
        return "ambiguous" if str(error).startswith(AMBIGUOUS) else "refused", str(error)
    fault = difference(expected, found, query.is_ordered)
    if fault is None:
        return "right", ""

    def agrees(other: pa.Table | None) -> bool:
        return other is not None and difference(other, found, query.is_ordered) is None

    if query.losses and query.losses & engine.ambiguities(plan.encode()):
        return "noted", fault
    if agrees(oracle.consume(plan)):
        return "consumer agrees", fault
    return "DuckDB agrees" if agrees(duckdb.answer(generate(query.seed, for_duckdb=True).sql)) else "different", fault


def verdicts(seed: int, numbers: range) -> Iterator[tuple[str, str]]:
    """Of queries that share their tables. A query depends only on the seed and its number."""
    with tempfile.TemporaryDirectory() as folder:
        tables = write_tables(Random(f"{seed} tables {numbers.start // QUERIES_PER_TABLES}"), Path(folder))
        oracle = Oracle(tables)
        with Millrace(tables) as engine, DuckDB(tables, Path(folder)) as duckdb:
            for number in numbers:
                query = generate(f"{seed} query {number}")
                expected = oracle.answer(query.sql)
                if expected is None:
                    yield "unanswered", f"{number}: {query.sql}"
                    continue
                for form, plan in oracle.plans(query.sql):
                    verdict, detail = judge(query, plan, expected, oracle, engine, duckdb) if plan else ("unwritten", "")
                    yield verdict, f"{number} ({form}): {query.sql}\n    {detail[:300]}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--first", type=int, default=0, help="the number of the first query")
    parser.add_argument("--show", action="append", default=[], help="prints each case with this verdict as it comes")
    flags = parser.parse_args()
    end = flags.first + flags.count
    counts: Counter[str] = Counter()
    failures: list[str] = []
    for start in range(flags.first - flags.first % QUERIES_PER_TABLES, end, QUERIES_PER_TABLES):
        for verdict, case in verdicts(flags.seed, range(max(start, flags.first), min(start + QUERIES_PER_TABLES, end))):
            counts[verdict] += 1
            if verdict in FAILURES:
                failures.append(f"{verdict} {case}")
            if verdict in flags.show:
                print(verdict, case, file=sys.stderr)
    unanswered = counts.pop("unanswered", 0)
    print(json.dumps({"queries": flags.count, "unanswered": unanswered, "plans": counts, "failures": failures}))


if __name__ == "__main__":
    main()
