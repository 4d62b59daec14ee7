"""Plans a query with DataFusion, pipes a table to `millrace run`, and reads the answer back as Arrow."""

import subprocess
import tempfile
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
from datafusion import SessionContext
from datafusion.substrait import Serde

MILLS = "examples/data/mills.parquet"
deliveries = pq.read_table("examples/data/deliveries.parquet")

context = SessionContext()
context.register_parquet("mills", MILLS)
context.from_arrow(deliveries, "deliveries")
plan = Serde.serialize_bytes(
    """
    SELECT name AS mill, river, count(*) AS deliveries, sum(tonnes) AS tonnes
    FROM deliveries JOIN mills ON mill_id = id
    WHERE day >= DATE '2024-01-01'
    GROUP BY name, river
    ORDER BY 4 DESC
    """,
    context,
)

stream = pa.BufferOutputStream()
with pa.ipc.new_stream(stream, deliveries.schema) as writer:
    writer.write_table(deliveries)

# Standard input carries the table, so the plan goes in a file.
with tempfile.TemporaryDirectory() as folder:
    plan_file = Path(folder, "plan.bin")
    plan_file.write_bytes(plan)
    # With the package installed, the command is `millrace` in place of `node dist/cli/main.js`.
    command = ["node", "dist/cli/main.js", "run", plan_file, "--format", "arrow"]
    tables = ["--table", "deliveries=-", "--table", f"mills={MILLS}"]
    answer = subprocess.run(command + tables, input=stream.getvalue(), stdout=subprocess.PIPE, check=True).stdout

for row in pa.ipc.open_stream(answer).read_all().to_pylist():
    print(*row.values(), sep="\t")
