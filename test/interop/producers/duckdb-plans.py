"""Reads tables and queries as JSON, and prints the plan of DuckDB's extension for each query, or why it has none."""

import json
import sys
from pathlib import Path

import duckdb
import duckdb_extension_substrait

workload = json.load(sys.stdin)
connection = duckdb.connect()
connection.load_extension(str(next(Path(duckdb_extension_substrait.__path__[0]).rglob("*.duckdb_extension"))))
connection.execute("SET enable_progress_bar = false")
for table, path in workload["tables"].items():
    connection.read_parquet(path).create(table)


def plan_of(query):
    try:
        return {"name": query["name"], "hex": connection.get_substrait(query["sql"]).fetchone()[0].hex()}
    except duckdb.Error as error:
        return {"name": query["name"], "refused": str(error)}


json.dump([plan_of(query) for query in workload["queries"]], sys.stdout)
