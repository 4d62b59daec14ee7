"""Prints a table, and pyarrow's expressions over it: each as an ExtendedExpression, with the values that pyarrow computes."""

import datetime
import json
import sys
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.dataset
import pyarrow.substrait
from arrow_hex import to_hex

DAYS = [datetime.date(1969, 12, 31), datetime.date(2024, 2, 29), None, datetime.date(2000, 1, 1)]
table = pa.table(
    {
        "i": pa.array([7, -2, None, 2**53 + 1], pa.int64()),
        "j": pa.array([2, 5, 3, -1], pa.int32()),
        "u": pa.array([0, 200, None, 255], pa.uint8()),
        "x": [1.5, -2.5, None, 9.0],
        "y": [float("nan"), 0.25, 4.0, float("inf")],
        "b": [True, False, None, True],
        "s": ["mill", "Race", None, "ünï"],
        "large": pa.array(["a", "", None, "b"], pa.large_string()),
        "d": pa.array([Decimal("-1.25"), Decimal("99.99"), None, Decimal("0.05")], pa.decimal128(9, 2)),
        "day": DAYS,
        "at": pa.array([-1, 1_700_000_000_000_000, None, 0], pa.timestamp("us")),
        "point": [{"p": 1, "q": "a"}, {"p": None, "q": "b"}, None, {"p": 4, "q": None}],
    }
)
i, j, u, x, y, b, s, large, d, day, at, point = map(pc.field, table.column_names)

EXPRESSIONS = {
    "checked arithmetic": (i + i) * 2 - 1,
    "wrapping addition": pc.add(i, pc.scalar(2**63 - 1)),
    "integer division": i / -2,
    "float arithmetic": x * y / 2.0,
    "negation": pc.negate(j),
    "absolute value": pc.abs(x),
    "sign": pc.sign(x),
    "power": pc.power(x, 2.0),
    "square root": pc.sqrt(y),
    "ceiling": pc.ceil(x),
    "floor": pc.floor(x),
    "bitwise and": pc.bit_wise_and(i, pc.scalar(6)),
    "comparison": (i > 0) & (x <= 1.5) | ~b,
    "comparison with NaN": y == y,
    "exclusive or": pc.xor(b, j > 2),
    "null test": s.is_null(),
    "validity test": point.is_valid(),
    "NaN test": y.is_nan(),
    "membership": j.isin([2, 3]),
    "membership of text": s.is_valid() & s.isin(["mill", "weir"]),
    "conditional": pc.if_else(j > 2, s, pc.scalar("other")),
    "cases": pc.case_when(pc.make_struct(j > 4, j > 2), x, y, pc.scalar(0.0)),
    "coalescing": pc.coalesce(x, y),
    "cast": j.cast(pa.float64(), safe=False),
    "unsigned column": u,
    "unsigned comparison": u > pa.scalar(100, pa.uint8()),
    "text comparison": s < "n",
    "large text": large.is_valid(),
    "text length": pc.utf8_length(s),
    "upper case": pc.utf8_upper(s),
    "reversal": pc.utf8_reverse(s),
    "decimal sum": d + d,
    "decimal product": d * d,
    "decimal comparison": d > pa.scalar(Decimal("0.05"), pa.decimal128(9, 2)),
    "date comparison": day >= datetime.date(2000, 1, 1),
    "timestamp comparison": at < pa.scalar(0, pa.timestamp("us")),
    "year": pc.year(day),
    **{part: getattr(pc, part)(at) for part in ["quarter", "month", "day", "hour", "minute", "second"]},
    "nested field": pc.field("point", "p"),
}


def case_of(name, expression):
    values = pyarrow.dataset.dataset(table).to_table(columns={"value": expression})
    try:
        message = pyarrow.substrait.serialize_expressions([expression], ["value"], table.schema, allow_arrow_extensions=True)
    except pa.ArrowException as error:
        return {"name": name, "refused": str(error)}
    return {"name": name, "message": message.hex(), "values": to_hex(values)}


json.dump({"table": to_hex(table), "cases": [case_of(*item) for item in EXPRESSIONS.items()]}, sys.stdout)
