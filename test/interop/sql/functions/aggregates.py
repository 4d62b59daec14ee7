"""Aggregates and window functions. Each call runs over groups, over all rows, over no rows and over frames.

Left out is what DataFusion leaves to chance or gets wrong: ties in an order, a NaN in a grouped minimum or maximum,
`bit_xor(distinct)` beside other aggregates, sliding deviations and `bit_xor`, and a RANGE bound beyond its key's type.
"""

import random
from collections.abc import Callable
from datetime import date, datetime, timedelta
from decimal import Decimal

import pyarrow as pa

ROWS = 400
NAN, INFINITY = float("nan"), float("inf")
# Group 0 has only nulls, 1 has one row, 2 has two equal ones, 3 has two, and the last has most.
GROUPS = [0, 0, 1, 2, 2, 3, 3, *[4] * 7, *[5] * 20, *[None] * 6, *[6] * (ROWS - 40)]


def column(kind: pa.DataType, make: Callable[[random.Random], object]) -> pa.Array:
    source = random.Random(str(kind))
    values = [None if row < 2 or (row > 6 and source.random() < 0.15) else make(source) for row in range(ROWS)]
    values[4] = values[3]
    return pa.array(values, kind)


TABLE = pa.table(
    {
        "g": pa.array(GROUPS, pa.int32()),
        "i8": column(pa.int8(), lambda r: r.randint(-128, 127)),
        "i": column(pa.int32(), lambda r: r.randint(-9, 30)),
        "big": column(pa.int64(), lambda r: r.randint(-(2**63), 2**63 - 1)),
        "u": column(pa.uint64(), lambda r: r.randint(0, 2**64 - 1)),
        "u16": column(pa.uint16(), lambda r: r.randint(1, 9)),
        "f32": column(pa.float32(), lambda r: r.randint(-400, 400) / 8),
        "x": column(pa.float64(), lambda r: r.gauss(0, 100)),
        "odd": pa.array([None, None, NAN, 1.5, 1.5, 2.0, NAN, 1.0, INFINITY, *map(float, range(ROWS - 9))]),
        "dec": column(pa.decimal128(10, 2), lambda r: Decimal(r.randint(-99999, 99999)) / 100),
        "wide": column(pa.decimal128(38, 10), lambda r: Decimal(r.randint(-(10**25), 10**25)).scaleb(-10)),
        "s": column(pa.string(), lambda r: r.choice(["", "a", "B", "é", "日本語", "😀", "a much longer text"])),
        "b": column(pa.bool_(), lambda r: r.random() < 0.7),
        "d": column(pa.date32(), lambda r: date(1970, 1, 1) + timedelta(r.randint(-40, 40))),
        "ts": column(pa.timestamp("us"), lambda r: datetime(1970, 1, 1) + timedelta(seconds=r.uniform(-1e8, 1e9))),
        "span": column(pa.duration("ms"), lambda r: timedelta(milliseconds=r.randint(-(10**8), 10**8))),
        "l": column(pa.list_(pa.int32()), lambda r: [r.randint(0, 3) for _ in range(r.randint(0, 2))]),
    }
)

FRAMES = [
    "partition by g",
    "partition by g order by id",
    "order by id rows between 2 preceding and 1 following",
    "order by id rows between 3 preceding and 2 preceding",
]
RUNNING = FRAMES[1:2]


def grouped(*calls: str) -> list[str]:
    listed = ", ".join(f"{call} as c{i}" for i, call in enumerate(calls))
    return [f"select g, {listed} from t group by g", f"select {listed} from t {{|where id < 0}}"]


def over(frames: list[str], *calls: str) -> list[str]:
    windows = [f"{call} over ({frame})" for frame in frames for call in calls]
    return [f"select id, {', '.join(f'{each} as c{i}' for i, each in enumerate(windows))} from t where id < 40"]


def of(columns: str, call: str = "$f(?)") -> list[str]:
    return [call.replace("?", name) for name in columns.split()]


def everywhere(*calls: str) -> list[str]:
    return grouped(*calls) + over(FRAMES, *calls)


NUMBERS = "i8 i big u f32 x dec"
ANY = "i big x dec s b d ts span l"
FILTERED = "$f(?) filter (where b)"
DISTINCT = "$f(distinct ?)"
PAIRS = ["$f(x, i)", "$f(dec, f32)", "$f(i, 1)", "$f(1, i)"]
SPREAD = [
    *grouped(*of("i8 i f32 x dec"), *of("i x", FILTERED)),
    *grouped("$f(distinct i)"),
    *over(RUNNING, *of("i x dec")),
]
PAIRED = [*grouped(*PAIRS, "$f(x, i) filter (where b)", "$f(odd, x)", "$f(distinct i, u16)"), *over(RUNNING, *PAIRS)]
BITS = [*grouped(*of("i8 i big u u16"), "$f(i) filter (where b)"), *grouped("$f(distinct i)"), *over(RUNNING, "$f(i)")]
TRUTHS = [
    *grouped("$f(b)", "$f(null)", "$f(i > 0)", "$f(distinct b)", "$f(b) filter (where i > 25)"),
    *over(RUNNING, "$f(b)"),
]
EXTREMES = [
    *everywhere(*of(ANY)),
    *grouped(*of("i s", FILTERED), "$f(distinct u)"),
    "select $f(odd) from t where id > 0",
]
MANY = "(select a.id * 100 + b.id n, a.id / 3 k from t a, t b where b.id < 100)"
FRACTIONS = "0 0.01 0.25 0.333333333 0.5 0.9 1"
ORDERS = "{id|i desc, id|s nulls first, id desc}"

ENDS = [
    *grouped(*of(ANY, "$f(? order by id)"), "$f(s order by x desc, id) filter (where b)"),
    *grouped(f"$f(x order by {ORDERS})"),
    *grouped("$f(i)"),
    *over(FRAMES[1:], *of("i s l")),
]
RANKS = [
    *over(["order by id", "partition by g order by i desc, id"], "$f()"),
    "select id, (n - 1) / 4, n - 7, n % 3 from (select id, $f() over (order by id) n from t)",
]
PEER_RANKS = [*RANKS, *over(["partition by g order by i desc", "partition by b order by s nulls first, d", ""], "$f()")]
SHIFTS = [
    *over(RUNNING, *of(ANY), *of("0 2 -1 1000 null", "$f(i, ?)")),
    *over(["order by id desc"], "$f(i, 2, 0)", "$f(i, 1, 2.7)", "$f(dec, 1, 1)", "$f(x, -2, -1)", "$f(s, 1, 'none')"),
    *over(["order by id"], "$f(d, 1, '1969-12-31')", "$f(s, 1, 5)", "$f(i, 1, '7')", "$f(i, 1, null)"),
    *over(["order by id"], "$f(null, 1, 3)"),
]
OTHER_FRAMES = [
    *of("i u16", "order by ? range between 2 preceding and 1 following"),
    "order by i desc range between 1 following and 3 following",
    *of("s d odd", "order by ? range between current row and current row"),
    "order by s, i range between current row and unbounded following",
    "order by id rows between 0 preceding and 0 following",
    "order by id rows between 1 following and unbounded following",
    "range between unbounded preceding and current row",
    "order by i groups between 1 preceding and 1 following",
    "",
]

CALLS = {
    "count": [
        *everywhere("$f(*)", "$f(1)", "$f(null)", "$f(i, s)", "$f(i, s, b)", *of("i s l")),
        *grouped(*of("i odd dec s d", DISTINCT), "$f(i, s) filter (where b)"),
    ],
    "sum": [
        *everywhere(*of(f"{NUMBERS} wide span")),
        *grouped(*of("i big dec", FILTERED), "$f(odd)", "$f(i order by x)", "$f(interval '1 month 2 days 3 seconds')"),
        *grouped(*of("i big f32 dec span", DISTINCT), "$f(big)"),
        *grouped("$f(dec) / 7", "$f(i) / 7", "$f(dec) / $f(u16)"),
    ],
    "avg mean": [
        *everywhere(*of("i8 i f32 x dec wide span")),
        *grouped(*of("i dec span", FILTERED), *of("big u odd"), "$f(dec * dec)", "$f(dec / 3)"),
        *grouped(*of("i x dec wide", DISTINCT), "$f(dec)"),
    ],
    "min": EXTREMES,
    "max": EXTREMES,
    "any_value": grouped(*of(ANY), "$f(s) filter (where b)"),
    "median": [
        *everywhere(*of(f"{NUMBERS} wide")),
        *grouped(*of("i dec", DISTINCT), "$f(x) filter (where b)", "$f(odd)"),
    ],
    "percentile_cont quantile_cont": [
        *grouped(*of(FRACTIONS, "$f(?) within group (order by x)")),
        *grouped(*of(FRACTIONS, "$f(?) within group (order by dec desc)")),
        *everywhere(*of(NUMBERS, "$f(?, 0.3)")),
        *grouped("$f(distinct i, 0.7)", "$f(odd, 0.99)", "$f(0.4) within group (order by x) filter (where b)"),
    ],
    "approx_percentile_cont": [
        *grouped(*of(FRACTIONS, "$f(?) within group (order by x)")),
        *grouped(*of(FRACTIONS, "$f(?) within group (order by i desc)")),
        *grouped(*of(NUMBERS, "$f(?, 0.95)"), "$f(x, 0.4) filter (where b)", "$f(distinct i, 0.3)"),
        *grouped(*of("1 2 10 1000", "$f(0.3, ?) within group (order by x)")),
        *over(FRAMES[:2], "$f(x, 0.75)"),
    ],
    "approx_median": [*grouped(*of(NUMBERS), "$f(x) filter (where b)"), *over(FRAMES[:2], "$f(i)")],
    "approx_percentile_cont_with_weight": [
        *grouped(*of(FRACTIONS, "$f(u16, ?) within group (order by x)")),
        *grouped("$f(x, i, 0.5)", "$f(i, 1, 0.2)", "$f(x, u16 / 4.0, 0.8, 10)"),
    ],
    "approx_distinct": [
        *grouped(*of("i8 i big u u16 dec wide s b d ts span l"), "$f(big) filter (where b)"),
        *over(FRAMES[:2], "$f(i)", "$f(i8)"),
        f"select $f(n), $f(cast(n * n * 977 as varchar)), $f(arrow_cast(repeat('é-', k) || n, 'Utf8View')) from {MANY}",
        # Nested values are hashed differently, so both estimates are held to 3% of the true count.
        f"select $f([n]) between 38800 and 41200 from {MANY}",
    ],
    "array_agg": [
        *grouped(*of(ANY)),
        *grouped(*of("i s l", "$f(? order by i desc, id)"), "$f(x order by s nulls first, id desc) filter (where b)"),
        *grouped("$f(distinct i order by i)", "$f(distinct s order by s desc)", "$f(i) filter (where id < 0)"),
        *over(FRAMES[1:], "$f(i)", "$f(s)"),
    ],
    "string_agg": [
        *grouped("$f(s, ', ')", "$f(s, '')", "$f(s, null)", "$f(s, '/') filter (where b)", "$f(i, ',')"),
        *grouped(f"$f(s, '→' order by {ORDERS})"),
        *grouped("$f(distinct s, ',' order by s desc)"),
        *over(RUNNING, "$f(s, ',')"),
    ],
    **dict.fromkeys(["bit_and", "bit_or", "bit_xor"], BITS),
    **dict.fromkeys(["bool_and", "bool_or"], TRUTHS),
    **dict.fromkeys(["stddev stddev_samp", "stddev_pop", "var var_samp var_sample", "var_pop var_population"], SPREAD),
    "corr": [
        *grouped(*PAIRS),
        *over(RUNNING, *PAIRS),
        "select g, $f(odd, x), $f(odd, odd) from t where g < 4 group by g",
    ],
    "covar_samp covar": [*PAIRED, *over(FRAMES[2:3], "$f(x, i)")],
    "covar_pop": PAIRED,
    **dict.fromkeys(of("avgx avgy count intercept r2 slope sxx sxy syy", "regr_?"), PAIRED),
    "first_value": ENDS,
    "last_value": ENDS,
    "nth_value": [
        *grouped(*of("1 2 5 1000 -1 -3", "$f(s, ? order by id desc)")),
        *grouped("$f(l, 2 order by i, id)", "$f(x, 2 order by i, id) filter (where b)"),
        *over(FRAMES[1:], *of("1 2 9 0 -1 -2", "$f(i, ?)")),
    ],
    "grouping": ["select g, b, $f(g), $f(b, g), sum(i) from t group by {rollup|cube} (g, b)"],
    "row_number": RANKS,
    **dict.fromkeys(["rank", "dense_rank", "percent_rank", "cume_dist"], PEER_RANKS),
    "ntile": over(["order by id", "partition by g order by id desc"], *of("1 3 7 100")),
    "lag": SHIFTS,
    "lead": SHIFTS,
    "(frames)": [query for frame in OTHER_FRAMES for query in over([frame], "sum(id)", "count(s)", "max(x)")],
}
