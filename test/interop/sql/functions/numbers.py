from decimal import Decimal

import pyarrow as pa

NAN, INF = float("nan"), float("inf")


def decimals(text: str, precision: int, scale: int) -> pa.Array:
    return pa.array([*map(Decimal, text.split()), None], pa.decimal128(precision, scale))


TABLE = pa.table(
    {
        "x": [0.5, -2.5, 0.29, 1000.0, 1e21, 1.5e-7, 0.0, -0.0, NAN, INF, -1234.565, None],
        "y": [2.0, -2.5, None, 10.0, 1e16, 3.0, -0.0, 0.0, NAN, NAN, 7.0, 1.0],
        "z": [0.5, -2.5, 0.29, 1000.0, 2.675, 1234.56, 0.0, -0.4, 1.005, 99999.99, -1234.565, None],
        "f": pa.array([0.1, -2.5, 0.29, 1000, 1e13, 1e-6, 0, -0.0, NAN, -INF, 131072.125, None], pa.float32()),
        "b": pa.array([1, -2, 3, 127, -128, 5, 0, 7, 20, -1, 64, None], pa.int8()),
        "i": pa.array([1, -7, 15, 1000, 2**31 - 1, -(2**31), 0, 25, 12, -15, 16777217, None], pa.int32()),
        "n": [2, 3, -4, 10, 2**63 - 1, -(2**63), 5, 0, 18, 65, 2**53 + 1, None],
        "u": pa.array([1, 2, 3, 255, 200, 5, 0, 7, 20, 9, 64, None], pa.uint8()),
        "w": pa.array([1, 2, 3, 2**64 - 1, 2**63, 5, 0, 7, 20, 9, 64, None], pa.uint64()),
        "p": pa.array([0, 1, 2, -1, -2, 3, 1, 0, 2, 1, 2, None], pa.int32()),
        "d": decimals("0.50 -2.50 0.29 1000.00 2.68 1234.56 0.00 -0.45 1.00 99999.99 -1234.57", 9, 2),
        "e": decimals("3 -7 1000 1 243 12 9 18 100 0 6", 12, 0),
        "s": ["1", " 2 ", "+3", "-4", "1.5", "1e3", "", "abc", ".5", "99999999999", "-1.255", None],
        "r": ["NaN", "-inf", "Infinity", "1e400", "5.", "1e", "0x10", "1_000", "\u00a01", "-0", "١", None],
        "v": ["true", " T ", "ye", "on", "OFF", "of", "o", "0", "2", "fals", "no", None],
        "k": [True, False, None] * 4,
    }
)

CALLS = {
    "(arithmetic)": [
        "i {+|-|*|/|%} {i|n|f|d}",
        "b {+|*} b",
        "u {-|*} u",
        "w {-|/} {w|b}",
        "d {+|*|/|%} {e|3|1.19}",
        "x {/|%} y",
        "-{b|n|d|x}",
        "case when k then 1 else 2.5 end * 3",
        "cast(d / 7 as varchar)",
    ],
    "(bits)": ["{b|w} {&|^|<<|>>} {p|n}", "i | u"],
    "(comparison)": [
        "x {=|<>|<|<=|>|>=} {y|0}",
        "1 {<|>=} x",
        "d {=|>} {z|1234.56|0.29|'2.68'}",
        "f {=|<} {i|0.29}",
        "i > '12'",
        "cast(s as bytea) = 'abc'",
        "100 * z / y {<|>=} {1|p / z}",
        "x {is distinct from|is not distinct from} y",
        "x {between|not between} 0 and y",
        "{x|x * 2} in (0, 0.5)",
        "x {in|not in} (0, 1, 2, 'NaN'::double)",
        "x in (y, 1)",
        "{d|f} in (0.29, 1234.56, 1, 2)",
        "i in ('1', '15')",
        "case x when 0 then 'zero' when y then 'same' end",
        "case when k then {d|i|f} else {0.5|'none'|n} end",
        "select a.id, b.id as other from t a join t b on a.x = b.y",
        "select id from t where x in (select y from t)",
        "select id from t where x > (select min(y) from t)",
    ],
    "(cast)": [
        "try_cast({x|f|d|s|r} as {tinyint|bigint|bigint unsigned|real|double|decimal(8,2)|decimal(30,15)})",
        "try_cast({v|s|x|i} as boolean)",
        "cast({x|f|d|n|w|k} as varchar)",
        "cast(k as {int|double})",
        "cast({z|d} as {int|decimal(9,1)})",
        "cast(n as {real|decimal(25,3)})",
        "cast(cast(r as bytea) as varchar)",
    ],
    **{
        name: ["$f({x|f|d|i})"]
        for name in "abs cbrt ceil floor ln log10 log2 signum isnan iszero sqrt".split()
    },
    **{
        name: ["$f({x|p})"]
        for name in "acos acosh asin asinh atan atanh cos cosh cot degrees exp radians sin sinh tan tanh".split()
    },
    "atan2": ["$f({x|i}, y)"],
    "log": ["$f({x|f|d|e|i})", "floor($f({z|e}))", "$f({3|y}, {x|e})"],
    "power pow": ["$f({x|i|d}, {p|0.5})"],
    "round": ["$f({x|f|d|i})", "$f({z|f|d|e|i}, {2|-1|p})", "cast($f(d, 1) as varchar)", "$f(x, null)"],
    "trunc": ["$f({x|d|i})", "$f({z|f|d|i}, {2|-1|p})", "cast($f(x) as varchar)"],
    "factorial": ["$f(b)"],
    "gcd": ["$f({i|e|d}, n)"],
    "lcm": ["$f({i|e}, b)"],
    "nanvl": ["$f({x|f}, {y|0})"],
    "pi": ["$f() * x"],
    "coalesce": ["$f({x|d|i|f}, {0|1.5|'7'})", "$f(null, i, n)"],
    "nvl ifnull": ["$f({d|i|s|k}, 0)", "$f(i, 'none')"],
    "nvl2": ["$f({i|s|x}, 1, 2)", "$f(x, s, 'none')"],
    "nullif": ["$f({x|d|i}, {0|y|0.29})", "$f(s, '')"],
    "greatest": ["$f({x|d|i}, {y|1})", "$f(s, v, null)"],
    "least": ["$f({x|d|i}, {y|1})"],
    "arrow_cast": ["$f(z, '{Int32|Float32|Utf8|Decimal128(12, 1)}')"],
    "arrow_try_cast": ["$f({s|x}, 'Int8')"],
    "cast_to_type": ["$f(z, {i|d})"],
    "try_cast_to_type": ["$f(s, {i|d})"],
    "arrow_typeof": ["$f({i|w|f|k|d * d|d / n|round(d, 1)|i + f|s})"],
    "with_metadata": ["$f(i, 'unit', 'kg')"],
    "arrow_field arrow_metadata": ["$f(i)"],
    "random rand": ["$f() < 2"],
    "uuid version": ["length($f()) > id"],
    "input_file_name file_row_index": ["$f() is null"],
    "union_tag": ["$f(null)"],
    "union_extract": ["$f(null, 'a')"],
}

REFUSED = [r"arrow_typeof\(s\)", "arrow_field|arrow_metadata|rand|uuid|version|file_|union_"]
