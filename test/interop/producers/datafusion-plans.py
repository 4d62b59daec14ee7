"""Reads tables and queries as JSON, and prints DataFusion's optimized plan for each query, or why it has none."""

import json
import sys

from datafusion import SessionContext
from datafusion.substrait import Producer

workload = json.load(sys.stdin)
context = SessionContext()
for table, path in workload["tables"].items():
    context.register_parquet(table, path)


def plan_of(query):
    try:
        plan = Producer.to_substrait_plan(context.sql(query["sql"]).optimized_logical_plan(), context)
        return {"name": query["name"], "hex": plan.encode().hex()}
    except Exception as error:
        return {"name": query["name"], "refused": str(error)}


json.dump([plan_of(query) for query in workload["queries"]], sys.stdout)
