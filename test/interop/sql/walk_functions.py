"""Usage: walk_functions.py [FAMILY [PATTERN]]. Calls the functions that DataFusion lists, through its plans.

Each module in functions/ is a family. Its `TABLE` becomes the table `t`, with a column `id` added. Its `CALLS` maps
one or more names to expressions or whole queries, in which `$f` is the name and `{a|b}` gives one call for each
choice. A name in brackets, such as `(cast)`, is for operators. Its `REFUSED` is a list of patterns for the calls that
Millrace must refuse as unsupported. PATTERN chooses among a family's calls. The last line is a summary in JSON.
"""

import importlib
import json
import re
import sys
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

import pyarrow as pa
import pyarrow.parquet as pq

from choices import expand
from datafusion_oracle import Oracle, attempt
from millrace import Millrace

LEAST_SHARE = 0.95


def calls_of(family: ModuleType) -> Iterator[tuple[str, str]]:
    """The first of several names gets every call. The others are aliases, and get the first call of each template."""
    for names, templates in family.CALLS.items():
        for position, name in enumerate(names.split()):
            for template in templates:
                for call in expand(template.replace("$f", name))[: 1 if position else None]:
                    yield name, call


def answered(oracle: Oracle, call: str, row_count: int) -> tuple[str, pa.Table | None]:
    """The query of a call and its answer. An expression leaves out the rows on which DataFusion fails."""
    is_query = re.match(r"(select|with)\b", call)
    sql = call if is_query else f"select id, {call} as result from t"
    expected = oracle.answer(sql)
    if expected is not None or is_query or attempt(lambda: oracle.context.sql(sql)) is None:
        return sql, expected
    good = [str(row) for row in range(row_count) if oracle.answer(f"{sql} where id = {row}") is not None]
    sql += f" where id in ({', '.join(good)})"
    return sql, oracle.answer(sql) if good else None


def walk(family: ModuleType, pattern: str, verdicts: dict[str, Counter], failures: list[str]) -> None:
    table = family.TABLE.append_column("id", pa.array(range(family.TABLE.num_rows), pa.int64()))
    with tempfile.TemporaryDirectory() as folder:
        tables = {"t": Path(folder, "t.parquet")}
        pq.write_table(table, tables["t"])
        oracle = Oracle(tables)
        with Millrace(tables) as engine:
            for name, call in calls_of(family):
                if not re.search(pattern, call):
                    continue
                sql, expected = answered(oracle, call, table.num_rows)
                if expected is None:
                    verdicts[name]["unanswered"] += 1
                    if pattern:
                        print(f"DataFusion does not run {sql}")
                    continue
                may_refuse = any(re.search(refused, call) for refused in getattr(family, "REFUSED", []))
                for outcome in oracle.judge(engine, sql, expected):
                    verdicts[name][outcome.verdict] += 1
                    is_listed = may_refuse and outcome.detail.startswith("unsupported: ")
                    if outcome.verdict == "different" or (outcome.verdict == "refused" and not is_listed):
                        failures.append(f"{outcome.verdict} ({outcome.form}) {sql}\n    {outcome.detail[:300]}")


def main(chosen: str = "", pattern: str = "") -> None:
    verdicts: dict[str, Counter] = defaultdict(Counter)
    failures: list[str] = []
    for path in sorted(Path(__file__).with_name("functions").glob(f"{chosen or '*'}.py")):
        walk(importlib.import_module(f"functions.{path.stem}"), pattern, verdicts, failures)
    listed = Oracle({}).answer("select distinct routine_name from information_schema.routines").column(0).to_pylist()
    names = sorted(name for name in listed if not chosen or name in verdicts)
    # An optimized plan may have folded the call away, so a name runs only if most of its plans do.
    running = [name for name in names if verdicts[name]["right"] > verdicts[name]["refused"]]
    refused = [name for name in names if name not in running and verdicts[name]["refused"]]
    untried = [name for name in names if name not in running and name not in refused]
    if not chosen:
        failures += [f"no call of {name} is in a family" for name in names if not verdicts[name]]
        if len(running) < LEAST_SHARE * len(names):
            failures.append(f"only {len(running)} of {len(names)} names run")
    for failure in failures if chosen else []:
        print(failure)
    plans = sum(verdicts.values(), Counter())
    summary = {"names": len(names), "running": len(running), "refused": refused, "untried": untried, "plans": plans}
    print(json.dumps({**summary, "failures": len(failures) if chosen else failures}))


if __name__ == "__main__":
    main(*sys.argv[1:])
