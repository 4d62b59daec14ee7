"""DuckDB, in a process of its own, for a second opinion on a query."""

import json
import subprocess
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq


class DuckDB:
    def __init__(self, tables: dict[str, Path], folder: Path) -> None:
        command = ["node", str(Path(__file__).with_name("run-duckdb.js")), *(f"{n}={p}" for n, p in tables.items())]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.file = folder / "answer.parquet"

    def answer(self, sql: str) -> pa.Table | None:
        print(json.dumps({"sql": sql, "file": str(self.file)}), file=self.process.stdin, flush=True)
        return None if json.loads(self.process.stdout.readline())["error"] else pq.read_table(self.file)

    def __enter__(self) -> "DuckDB":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()
