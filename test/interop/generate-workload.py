"""Usage: generate-workload.py tpch|tpcds SCALE FOLDER. Writes the tables as Parquet, and queries.json."""

import importlib
import json
import sys
from pathlib import Path

import duckdb

name, scale, folder = sys.argv[1], float(sys.argv[2]), Path(sys.argv[3])
package = Path(importlib.import_module(f"duckdb_extension_{name}").__path__[0])
connection = duckdb.connect()
connection.load_extension(str(next(package.rglob("*.duckdb_extension"))))
connection.execute("SET enable_progress_bar = false")
connection.execute(f"CALL {'dbgen' if name == 'tpch' else 'dsdgen'}(sf = {scale})")

for (table,) in connection.execute("SHOW TABLES").fetchall():
    connection.table(table).write_parquet(str(folder / f"{table}.parquet"))

rows = connection.execute(f"SELECT query_nr, query FROM {name}_queries() ORDER BY 1").fetchall()
queries = [{"name": f"q{number:02}", "sql": sql.strip().rstrip(";").strip()} for number, sql in rows]
(folder / "queries.json").write_text(json.dumps(queries))
