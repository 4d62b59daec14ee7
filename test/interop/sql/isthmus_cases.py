"""Reads tables, queries and a Java command as JSON, and prints Isthmus's plan for each query and Calcite's answer."""

import base64
import datetime
import json
import re
import subprocess
import sys
from decimal import Decimal

import pyarrow as pa
from datafusion import SessionContext
from pyarrow.compute import floor_temporal
from pyarrow.parquet import read_table

from cases import stream_of

SQL_TYPES = {"bool": "BOOLEAN", "int32": "INTEGER", "int64": "BIGINT", "double": "DOUBLE", "string": "VARCHAR"}
# Calcite's executor fails on these window functions, or departs from SQL: it ignores the frame of nth_value and a
# DISTINCT, and sizes tiles in its own way. DataFusion answers for them.
UNRUNNABLE = re.compile(
    r"\b(percent_rank|cume_dist|nth_value|ntile)\(|\(distinct [^()]*\) over|\b(lag|lead)\([^()]*,[^()]*,|range between \d"
)
EPOCH = datetime.datetime(1970, 1, 1)

UNTAG = {
    "decimal": Decimal,
    "double": float,
    "date": datetime.date.fromisoformat,
    "time": lambda ms: (EPOCH + datetime.timedelta(milliseconds=ms)).time(),
    "timestamp": lambda ms: EPOCH + datetime.timedelta(milliseconds=ms),
    "months": lambda months: pa.MonthDayNano([int(months), 0, 0]),
    "milliseconds": lambda ms: datetime.timedelta(milliseconds=int(ms)),
    "bytes": base64.b64decode,
    "struct": lambda fields: {str(i): untagged(field) for i, field in enumerate(fields)},
}


def sql_fields(fields: pa.Schema | pa.StructType, suffix: str = "") -> str:
    return ", ".join(f'"{field.name.upper()}" {sql_type(field.type)}{suffix}' for field in fields)


def sql_type(kind: pa.DataType) -> str:
    if pa.types.is_timestamp(kind):
        return "TIMESTAMP(3) WITH LOCAL TIME ZONE" if kind.tz else "TIMESTAMP(3)"
    if pa.types.is_date(kind):
        return "DATE"
    if pa.types.is_decimal(kind):
        return f"DECIMAL({kind.precision}, {kind.scale})"
    if pa.types.is_map(kind):
        return f"MAP<{sql_type(kind.key_type)}, {sql_type(kind.item_type)}>"
    if pa.types.is_list(kind):
        return f"{sql_type(kind.value_type)} ARRAY"
    if pa.types.is_struct(kind):
        return f"ROW({sql_fields(kind, ' NULL')})"
    return SQL_TYPES[str(kind)]


def stored(scalar: pa.Scalar) -> object:
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if pa.types.is_temporal(kind):
        return scalar.value
    if pa.types.is_struct(kind):
        return [stored(scalar[i]) for i in range(kind.num_fields)]
    if pa.types.is_nested(kind):
        return [stored(element) for element in scalar.values]
    if pa.types.is_floating(kind):
        return json.dumps(scalar.as_py())
    return str(scalar.as_py()) if pa.types.is_decimal(kind) else scalar.as_py()


def untagged(value: object) -> object:
    if isinstance(value, dict):
        [(tag, content)] = value.items()
        return UNTAG[tag](content)
    if isinstance(value, str):
        return value.encode(errors="replace").decode()  # Java can cut a character in half.
    return [untagged(element) for element in value] if isinstance(value, list) else value


def in_milliseconds(table: pa.Table) -> pa.Table:
    """Calcite computes with no finer unit, whatever is declared."""
    for i, field in enumerate(table.schema):
        if pa.types.is_timestamp(field.type):
            floored = floor_temporal(table[i].cast(pa.timestamp("us")), unit="millisecond")
            table = table.set_column(i, field.name, floored.cast(pa.timestamp("ms", field.type.tz)))
    return table


def datafusion_answer(sql: str, tables: dict[str, pa.Table]) -> pa.Table:
    context = SessionContext()
    for name, table in tables.items():
        context.from_arrow(table, name)
    return context.sql(sql).to_arrow_table()


def with_answer(case: dict[str, object], sql: str, tables: dict[str, pa.Table]) -> dict[str, object]:
    columns = case.pop("columns", None)
    if "plan" in case and UNRUNNABLE.search(sql):
        table = datafusion_answer(sql, tables)
    elif columns is not None:
        table = pa.table({str(i): pa.array(untagged(column)) for i, column in enumerate(columns)})
    else:
        return case
    return {**case, "answer": base64.b64encode(stream_of(table)).decode()}


request = json.load(sys.stdin)
tables = {name.upper(): in_milliseconds(read_table(path)) for name, path in request["tables"].items()}
question = {
    "schema": "\n".join(f"CREATE TABLE {name} ({sql_fields(table.schema)});" for name, table in tables.items()),
    "tables": {name: [stored(row) for row in table.to_struct_array()] for name, table in tables.items()},
    "queries": request["queries"],
}
reply = subprocess.run(request["command"], input=json.dumps(question).encode(), stdout=subprocess.PIPE, check=True)
answered = zip(json.loads(reply.stdout), request["queries"])
json.dump([with_answer(case, query["sql"], tables) for case, query in answered], sys.stdout)
