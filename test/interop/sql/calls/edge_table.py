"""A table of ordinary and edge values, for calls of each producer's functions."""

from datetime import date, datetime
from decimal import Decimal

import pyarrow as pa

NAN, INF = float("nan"), float("inf")


def decimals(values: str, precision: int, scale: int) -> pa.Array:
    return pa.array([None if v == "_" else Decimal(v) for v in values.split()], pa.decimal128(precision, scale))


def parsed(kind: type, values: str) -> list[object]:
    return [None if value == "_" else kind.fromisoformat(value) for value in values.split()]


STAMPS = parsed(
    datetime,
    """2024-03-10T03:47:52.5 1969-12-31T23:59:59.999999 _ 2000-01-01T00:00 2021-01-03T12:30:07.123456 1900-02-28T06:00:01
    2024-12-30T18:45:30.25 2024-11-03T05:30 1999-12-31T23:59:59 2024-01-31T01:02:03.004 2001-01-01T00:00 2023-07-16T20:00""",
)

TABLE = pa.table(
    {
        "id": pa.array(range(12), pa.int64()),
        "g": pa.array([1, 1, 1, 1, 2, 2, 2, 3, 4, 4, None, None], pa.int32()),
        "i": pa.array([7, -7, None, 0, 25, -15, 2, 100, 1, 65, -1, 2], pa.int32()),
        "j": pa.array([2, 2, 3, 0, -1, 0, None, 5, -3, 1, -20, 12], pa.int32()),
        "h": pa.array([1, -2, 3, None, 127, -128, 0, 5, 9, 64, 30, 2], pa.int16()),
        "l": pa.array([1700000000, -1, 0, None, 2**53 + 1, 255, -86401, 12, 5, 1234567, -5, 3], pa.int64()),
        "x": [2.5, -2.5, None, 0.0, 0.5, 1.005, 3.5, -0.4, 1e15, 100.0, 1234.5678, 0.125],
        "y": [NAN, INF, -INF, 0.0, None, 1.0, -1.5, NAN, 2.0, 1e-7, 1e21, -0.0],
        "f": pa.array([1.5, -0.1, 2.5, None, 0.0, 16777216.0, 0.3, NAN, 7.0, 1e-5, -8.25, 100.0], pa.float32()),
        "m": decimals("2.50 -2.50 0.05 _ 0.00 801.13 -0.49 12345678.99 1.00 3.35 -15.55 100.00", 10, 2),
        "n": decimals("3.0000 0.0007 _ 1.5000 0.0000 -2.2500 9.9999 4.0000 -0.5000 7.1250 1.0000 0.3333", 12, 4),
        "b": [True, False, None, True, False, True, None, False, True, True, False, None],
        "s": ["Ada Lovelace", "", None, "  a b\t", "Straße", "ÇİĞ ıσς", "a%b_c\\", "日本語😀", "a,b,,c", "\u00a0x\u2003", "abab", "l1\nL2"],
        "u": ["a", "", "x", None, "ß", "Σ", "%", "😀", ",", "x", "ab", "l"],
        "raw": ["12", " 42 ", "1.5", "-2.5", "1e3", "true", "2024-02-29", "2024-02-29 10:11:12.5", "", None, "0x1F", "1_000"],
        "word": ["t", "NaN", "-inf", "+7", ".5", "No", "2024/1/5", "2024-02-29T10:11:12+02:00", "10:11", "0", "1.255", "y"],
        "doc": ['{"a":1,"b":{"c":"x"}}', "[1,2]", None, '{"a":null}', '{"a":"é"}', "3", '{"a":[1,2.5]}', "{}", '"s"', "null", '{"a":true}', "[]"],
        "d": parsed(date, "2024-02-29 1969-12-31 2000-01-01 _ 2021-01-03 1900-03-01 2024-12-30 2001-01-01 1999-12-31 2024-01-31 0987-06-05 2023-07-16"),
        "e": parsed(date, "2023-01-31 1970-01-01 _ 2000-01-01 2021-01-04 1899-12-31 2025-03-30 2000-12-31 2000-01-01 2024-02-29 1001-01-01 2023-07-16"),
        "ts": pa.array(STAMPS, pa.timestamp("us")),
        "tt": pa.array(STAMPS[::-1], pa.timestamp("us")),
        "tz": pa.array(STAMPS, pa.timestamp("us", "America/New_York")),
        "tm": pa.array([stamp and stamp.time() for stamp in STAMPS], pa.time64("us")),
        "p": [None if k == 2 else {"a": k or None, "z": str(k)} for k in range(12)],
    }
)  # fmt: skip
