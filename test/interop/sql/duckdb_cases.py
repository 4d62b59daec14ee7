"""Reads tables and queries as JSON, and prints DuckDB's answer to each and its extension's plan."""

from pathlib import Path

import duckdb
import duckdb_extension_substrait
import pyarrow as pa
from pyarrow.parquet import read_schema

from cases import print_cases


class DuckDB:
    def __init__(self, tables: dict[str, Path]) -> None:
        self.tables = tables
        # Writing a plan turns some optimizers off for good, so answers have a database of their own.
        self.answering, self.planning = self.connect(has_lists=True), self.connect(has_lists=False)

    def connect(self, has_lists: bool) -> duckdb.DuckDBPyConnection:
        """The extension writes no plan over a table that has a list or a map, even if the query does not read it."""
        opened = duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False})
        opened.load_extension(str(next(Path(duckdb_extension_substrait.__path__[0]).rglob("*.duckdb_extension"))))
        opened.execute("SET TimeZone = 'UTC'")
        for table, path in self.tables.items():
            left_out = () if has_lists else (pa.ListType, pa.MapType)
            columns = [field.name for field in read_schema(path) if not isinstance(field.type, left_out)]
            opened.read_parquet(str(path)).select(*columns).create(table)
        return opened

    def answer(self, sql: str) -> pa.Table:
        return self.answering.execute(sql).arrow()

    def plan(self, sql: str) -> bytes:
        try:
            return self.planning.get_substrait(sql).fetchone()[0]
        except (duckdb.InternalException, duckdb.FatalException):
            self.planning = self.connect(has_lists=False)  # Such an error ends the database.
            raise


if __name__ == "__main__":
    print_cases(DuckDB)
