"""Reads tables and queries as JSON, and prints DuckDB's answer to each and its extension's plan."""

import json
import sys
from pathlib import Path

import duckdb
import duckdb_extension_substrait
import pyarrow as pa
from pyarrow.parquet import read_schema

from cases import print_cases

request = json.load(sys.stdin)


def connect(has_nested: bool) -> duckdb.DuckDBPyConnection:
    opened = duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False})
    opened.load_extension(str(next(Path(duckdb_extension_substrait.__path__[0]).rglob("*.duckdb_extension"))))
    opened.execute("SET TimeZone = 'UTC'")
    for table, path in request["tables"].items():
        columns = [field.name for field in read_schema(path) if has_nested or not pa.types.is_nested(field.type)]
        opened.read_parquet(path).select(*columns).create(table)
    return opened


# Writing a plan turns some optimizers off for good, so answers have a database of their own.
# The extension writes no plan over a table that has a list or a map, even if the query does not read it.
answering, planning = connect(has_nested=True), connect(has_nested=False)


def answer(sql: str) -> pa.Table:
    return answering.execute(sql).arrow()


def plan(sql: str) -> bytes:
    global planning
    try:
        return planning.get_substrait(sql).fetchone()[0]
    except (duckdb.InternalException, duckdb.FatalException):
        planning = connect(has_nested=False)  # Such an error ends the database.
        raise


print_cases(request["queries"], answer, plan)
