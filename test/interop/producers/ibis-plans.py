"""Reads tables and queries as JSON, and prints Ibis's plan for each query, or why it has none."""

import json
import sys
from types import SimpleNamespace

import ibis
import ibis_tpch
import pyarrow.parquet
from ibis_substrait.compiler.core import SubstraitCompiler

workload = json.load(sys.stdin)
tables = SimpleNamespace(
    **{
        name: ibis.table(ibis.Schema.from_pyarrow(pyarrow.parquet.read_schema(path)), name=name)
        for name, path in workload["tables"].items()
    }
)


def plan_of(name):
    query = getattr(ibis_tpch, name)(tables)
    try:
        return {"name": name, "hex": SubstraitCompiler().compile(query).SerializeToString().hex()}
    except Exception as error:
        return {"name": name, "refused": repr(error)}


json.dump([plan_of(query["name"]) for query in workload["queries"]], sys.stdout)
