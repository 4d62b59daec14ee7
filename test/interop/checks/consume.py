"""Reads a consumer's name, tables and plans as JSON, and prints each plan's rows as Arrow IPC, or why it has none."""

import json
import sys

import pyarrow.parquet
import pyarrow.substrait
from arrow_hex import to_hex
from datafusion import SessionContext
from datafusion.substrait import Consumer, Serde

request = json.load(sys.stdin)
context = SessionContext()
for name, path in request["tables"].items():
    context.register_parquet(name, path)


def on_datafusion(plan):
    logical = Consumer.from_substrait_plan(context, Serde.deserialize_bytes(plan))
    return context.create_dataframe_from_logical_plan(logical).to_arrow_table()


def on_acero(plan):
    def table_of(names, schema):
        return pyarrow.parquet.read_table(request["tables"][names[0]]).cast(schema)

    return pyarrow.substrait.run_query(plan, table_provider=table_of, use_threads=False).read_all()


def outcome_of(plan):
    try:
        table = {"datafusion": on_datafusion, "acero": on_acero}[request["consumer"]](bytes.fromhex(plan))
    except Exception as error:
        return {"refused": str(error)}
    return {"hex": to_hex(table)}


json.dump([outcome_of(plan) for plan in request["plans"]], sys.stdout)
