"""Compares two Arrow tables by value. Widths, units and names do not count, and only floats have a margin."""

import math
from decimal import Decimal

import pyarrow as pa

NANOSECONDS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}
DAY = 86_400 * 10**9


class Single(float):
    """A float that had 32 bits."""


def difference(expected: pa.Table, found: pa.Table, is_ordered: bool = False) -> str | None:
    """The first row that differs, in words."""
    a, b = ([*zip(*(map(plain, column) for column in table.columns))] for table in (expected, found))
    if len(a) != len(b):
        return f"{len(b)} rows, expected {len(a)}"
    if not is_ordered:
        a, b = sorted(a, key=sort_key), sorted(b, key=sort_key)
    return next((f"{y}, expected {x}" for x, y in zip(a, b) if not same(x, y)), None)


def plain(scalar: pa.Scalar) -> object:
    kind = scalar.type
    if not scalar.is_valid:
        return None
    if pa.types.is_dictionary(kind):
        return plain(scalar.value)
    if pa.types.is_timestamp(kind):
        return ("timestamp", scalar.value * NANOSECONDS[kind.unit])
    if pa.types.is_time(kind):
        return ("time", scalar.value * NANOSECONDS[kind.unit])
    if pa.types.is_date(kind):
        return ("date", scalar.value if pa.types.is_date32(kind) else scalar.value // 86_400_000)
    if pa.types.is_duration(kind):
        return ("interval", 0, scalar.value * NANOSECONDS[kind.unit])
    if kind == pa.month_day_nano_interval():
        months, days, nanoseconds = scalar.as_py()
        return ("interval", months, days * DAY + nanoseconds)
    if pa.types.is_struct(kind):
        return tuple(plain(scalar[i]) for i in range(kind.num_fields))
    if pa.types.is_nested(kind):
        return tuple(map(plain, scalar.values))
    return Single(scalar.as_py()) if pa.types.is_float32(kind) else scalar.as_py()


def is_number(value: object) -> bool:
    return isinstance(value, (int, float, Decimal)) and not isinstance(value, bool)


def sort_key(value: object) -> str:
    if isinstance(value, tuple) and value[:1] in (("timestamp",), ("time",), ("interval",)):
        return repr(value)  # Near times agree in more digits than a number's key has.
    if isinstance(value, tuple):
        return f"({','.join(map(sort_key, value))})"
    return f"{float(value) + 0.0:.5e}" if is_number(value) else repr(value)


def same(a: object, b: object) -> bool:
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(same, a, b))
    if not (is_number(a) and is_number(b)):
        return type(a) is type(b) and a == b
    if not isinstance(a, float) and not isinstance(b, float):
        return a == b
    margin = 1e-6 if isinstance(a, Single) and isinstance(b, Single) else 1e-9
    return (a != a and b != b) or math.isclose(a, b, rel_tol=margin, abs_tol=1e-12)
