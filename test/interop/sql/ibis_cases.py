"""Reads tables and queries as JSON, and prints Ibis's plan for each and its DuckDB backend's answer."""

from pathlib import Path

import ibis
import pyarrow as pa
from ibis_substrait.compiler.core import SubstraitCompiler
from pyarrow.parquet import read_schema

from cases import print_cases


class Ibis:
    def __init__(self, tables: dict[str, Path]) -> None:
        self.backend = ibis.duckdb.connect(threads=1, autoinstall_known_extensions=False)
        self.catalog = {name: ibis.Schema.from_pyarrow(read_schema(path)) for name, path in tables.items()}
        for name, path in tables.items():
            self.backend.con.read_parquet(str(path)).create(name)

    def expression(self, query: str) -> ibis.Table:
        return ibis.parse_sql(query, self.catalog, dialect="duckdb")

    def answer(self, query: str) -> pa.Table:
        return self.backend.to_pyarrow(self.expression(query))

    def plan(self, query: str) -> bytes:
        return SubstraitCompiler().compile(self.expression(query)).SerializeToString()


if __name__ == "__main__":
    print_cases(Ibis)
