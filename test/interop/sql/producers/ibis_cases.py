"""Reads tables and queries as JSON, and prints Ibis's plan for each and its DuckDB backend's answer."""

import functools
import json
import sys

import ibis
import pyarrow as pa
import pyarrow.parquet
from ibis_substrait.compiler.core import SubstraitCompiler

from cases import print_cases

request = json.load(sys.stdin)
backend = ibis.duckdb.connect(threads=1, autoinstall_known_extensions=False)
catalog = {}
for name, path in request["tables"].items():
    catalog[name] = ibis.Schema.from_pyarrow(pyarrow.parquet.read_schema(path))
    backend.con.read_parquet(path).create(name)


@functools.cache
def expression(sql: str) -> ibis.Table:
    return ibis.parse_sql(sql, catalog, dialect="duckdb")


def answer(sql: str) -> pa.Table:
    return backend.to_pyarrow(expression(sql))


def plan(sql: str) -> bytes:
    return SubstraitCompiler().compile(expression(sql)).SerializeToString()


print_cases(request["queries"], answer, plan)
