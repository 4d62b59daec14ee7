import datetime
from decimal import Decimal

import pyarrow as pa

NAN, INF = float("nan"), float("inf")
DAY = datetime.date
POINT = pa.struct([("x", pa.int64()), ("y", pa.string())])

TABLE = pa.table(
    {
        "a": [[1, 2, 2, 3, 1], [], None, [None, 2, None, 5], [7], [None], [4, -1, 9, 4], [3, 4]],
        "b": [[2, 9, 1, 1, 9], [1], [2], [None, 5, 3, 3], None, [], [4, 4, 0, 1], [0, 0]],
        "small": pa.array([[1, 2], [], None, [None], [7], [3], [4, 9], [0]], pa.list_(pa.int32())),
        "f": [[1.5, -2.0], [], None, [None, 2.0], [NAN, 1.0, NAN], [0.0, -0.0], [INF, 1e300], [3.0, 4.0]],
        "w": [["b", "a", "b"], [], None, [None, "é", "Z"], ["", ""], [None], ["日本", "😀"], ["a"]],
        "d": [[DAY(1969, 7, 20), DAY(2024, 2, 29)], [], None, [None], [DAY(1, 1, 1)], [], [], []],
        "dec": [[Decimal("1.50"), Decimal("-2.25")], [], None, [None], [Decimal("0.10")], [], [], []],
        "flags": [[True, False], [], None, [None, True], [False], [], [], []],
        "g": [[[1, 2], [3]], [], None, [None, [1]], [[]], [[1], None, [None, 2]], [[3], [3], [1, 2]], [[], [1]]],
        "p": pa.array([(1, "a"), (None, "b"), None, (2, None), (1, "a"), (0, ""), (5, "é"), (None, None)], POINT),
        "ps": pa.array([[(1, "a"), (0, "b"), (1, "a")], [], None, [None, (None, "c")], [], [], [], []], pa.list_(POINT)),
        "m": pa.array(
            [[("a", 1), ("b", 2)], [], None, [("a", None)], [("é", 3)], [("b", 0)], [], [("c", 1), ("a", 5)]],
            pa.map_(pa.string(), pa.int64()),
        ),
        "n": [2, 1, 2, None, 7, 0, -1, 3],
        "x": [1.5, 0.0, None, 2.0, NAN, -0.0, INF, -3.0],
        "s": ["b", "a", "a", None, "", "c", "😀", "a"],
        "local": pa.array([171 * 10**13, 17305 * 10**11, None, *[0] * 5], pa.timestamp("us", "America/New_York")),
        "day": [DAY(2024, 1, 31), DAY(1969, 12, 30), None, *[DAY(2024, 2, 27)] * 5],
    }
)

LISTS = "{a|f|w|g|ps|[]|null}"
SOUGHT = "{a, n|a, 2|a, null|small, n|a, 2.0|f, x|f, 0.0|w, s|w, 'a'|g, [3]|ps, p|d, '1969-07-20'|dec, 1.5|dec, x|a, '2'|[1, null], n|[], n}"
PAIRS = "{a, b|b, small|f, f|w, ['a', null]|g, [[3], []]|a, []|[], a|a, null|a, [2.5, 2]}"
POINTS = "{[n, id], [x, 2]|[x, 0], [0, 0]|small, [1.5, 2]|a, b}"

CALLS = {
    "make_array make_list": ["$f({n, 1|n, null, x|s, 'é'|a, b, []|p, p|day, '2020-01-01'|null||[], [null]|n, '2'|m})"],
    "array_element array_extract list_element list_extract": ["$f({a, n|w, 1|g, -1|ps, 2|a, 0|a, null|[], 1|null, 1})"],
    "array_slice list_slice": ["$f({a, 2, n|w, n, -1|a, -9, 9|a, 0, 0|a, 1, 5, n|a, -1, 1, -2|g, n, 1, -1|a, 1, null})"],
    "array_pop_front list_pop_front": ["$f({a|g|[]})"],
    "array_pop_back list_pop_back": ["$f({a|g|[]})"],
    "array_reverse list_reverse": [f"$f({LISTS})"],
    "array_sort list_sort": ["$f({a|f|w|g|ps|flags|null|a, 'desc'|g, 'DESC', 'nulls last'|w, 'asc', 'NULLS LAST'|a, null})"],
    "array_length list_length": ["$f({a|g|a, n|[a, b], 2|[]|null})"],
    "cardinality": ["$f({a|g|m|[]|null|[g, g]})", "$f(a) - 2"],
    "empty array_empty list_empty": ["$f({a|g|[]|[null]})"],
    "array_dims list_dims": ["$f({a|g|[]})"],
    "array_ndims list_ndims": ["$f({a|g|[]|null})"],
    "array_has array_contains list_has list_contains": [f"$f({SOUGHT})", "$f({[n, 1], 2|null, 1})"],
    "array_position array_indexof list_position list_indexof": [f"$f({SOUGHT})", "$f(a, 2, {n|3})"],
    "array_positions list_positions": ["$f({a, n|f, x|w, 'b'|g, [3]|a, null})"],
    "array_has_all list_has_all": [f"$f({PAIRS})"],
    "array_has_any list_has_any arrays_overlap": [f"$f({PAIRS})"],
    "array_append array_push_back list_append list_push_back": ["$f({a, n|small, x|w, null|g, a|[], s|null, n|ps, p})"],
    "array_prepend array_push_front list_prepend list_push_front": ["$f({n, a|null, w|[], g|s, []})"],
    "array_concat array_cat list_concat list_cat": ["$f({a, b|a|a, a|w, ['x'], w|a, [1.5]|a, []|a, null|[[1]], [[2]]})"],
    "array_repeat list_repeat": ["$f({s, n|null, 2|[n], 2|p, 2})"],
    "array_resize list_resize": ["$f({a, id|w, 3, s|a, 3, 1.5|g, 2})"],
    "array_remove list_remove": ["$f({a, n|w, 'b'|f, x|g, [3]|a, null})"],
    "array_remove_n list_remove_n": ["$f({a, 2, n|w, s, 1})"],
    "array_remove_all list_remove_all": ["$f({a, n|f, x|ps, p})"],
    "array_replace list_replace": ["$f({a, n, 0|w, 'b', s|a, 2, 0.5})"],
    "array_replace_n list_replace_n": ["$f({a, 2, 0, n|w, s, null, 2})"],
    "array_replace_all list_replace_all": ["$f({a, n, 0|a, null, n|g, [3], a})"],
    "array_compact list_compact": ["$f({a|w|g|[null]})"],
    "flatten": ["$f({g|a|[g, g]|[]})"],
    "array_to_string array_join list_to_string list_join": ["$f({a, s|w, ', '|w, '', s|g, '-', '*'|f, ' '|d, ' '|dec, ' '|flags, ' '|[], ' '})"],
    "array_distinct list_distinct": [f"$f({LISTS})"],
    "array_union list_union": [f"$f({PAIRS})"],
    "array_intersect list_intersect": [f"$f({PAIRS})", "$f(a, [9, 4, 3, 2, 1, 0])"],
    "array_except list_except": [f"$f({PAIRS})"],
    "array_min": ["$f({a|f|w|d|dec|g|[]})"],
    "array_max list_max": ["$f({a|f|w|flags|g|ps})"],
    "array_any_value list_any_value": ["$f({a|w|g})"],
    "array_sum list_sum": ["$f({a|f|dec|[]|null})"],
    "array_avg list_avg": ["$f({a|f})"],
    "array_product list_product": ["$f({a|f})"],
    "array_add list_add": [f"$f({POINTS})"],
    "array_subtract list_subtract": [f"$f({POINTS})"],
    "array_scale list_scale": ["$f({a, n|f, x|a, null})"],
    "array_normalize list_normalize": ["$f({[n, x]|[0, id]|[]})"],
    "array_distance list_distance": [f"$f({POINTS})"],
    "inner_product dot_product": [f"$f({POINTS})"],
    "cosine_distance": [f"$f({POINTS})"],
    "arrays_zip list_zip": ["$f({a, w|a|a, a, g|a, null|a, []})", "$f(a, w)[1]['2']"],
    "range": ["$f({n|n, 3|5, 0, n|1, null|day, date '2024-03-02', interval '1 month'|day, '1969-12-01', interval '-900 days'})"],
    "generate_series": [
        "$f({n|n, 3|5, 0, n|day, date '2024-05-31', interval '1 month'|day, day + 3, interval '1 day'})",
        "$f(local, local + interval '2 days', interval '{1 day|12 hours|1 month}')",
        "$f(day::timestamp, day::timestamp + interval '2 days', interval '{12 hours|1 month|-1 day}')",
    ],
    "struct row": ["$f({n, s|null, a|p|n as k})", "$f(n, s)['c1']"],
    "named_struct": ["$f({'k', n, 'v', s|'k', null, 'v', p})", "$f('k', n, 'v', p)['v']['y']"],
    "get_field": ["$f({p, 'x'|m, 'a'|m, 'é'|ps[1], 'y'|map([1, 2], [s, s]), 2|coalesce(p, named_struct('x', 0, 'y', '')), 'x'|[named_struct('u', 1, 'v', 'a')][n], 'v'})"],
    "map": ["$f({['a', 'b'], [n, 1]|w, w|a, b|[], []})", "make_map('a', n, 'b', x)", "MAP {s: a}"],
    "map_keys": ["$f({m|map([id], [s])})"],
    "map_values": ["$f({m|map([id], [a])})"],
    "map_entries": ["$f(m)", "$f(m)[1]['key']"],
    "map_extract element_at": ["$f({m, s|m, 'a'|map([1, 2], [s, s]), n})"],
    "(operators)": [
        "a || n",
        "n || a || b",
        "a {@>|<@} b",
        "{a[n]|g[1][2]|a[2:n]|a[1:5:2]|p.x|ps[1].y}",
        "a {=|<>|<|<=|>|>=|is distinct from} {b|[null, 2]}",
        "{small = a|w = []|g < [[1, 2], [3, null]]|p = ps[1]|p < ps[2]|a in ([7], [], b)|a between [1] and b}",
        "{[x] = [0.0]|f < [0.0, 0.0]|greatest(a, b)|least(a, b)|array_to_string(array_append(array_sort(f), array_max(f)), ' ')}",
        "n {= any|<> all|> all|< any}(a)",
        "{coalesce(w, [])|coalesce(small, [1.5])|case when n > 1 then w else [] end|nullif(a, [])}",
    ],
    "(cast)": [
        "cast({a as double[]|f as int[]|f as varchar[]|g as varchar[][]|n as int[]|[] as date[]|w as varchar|g as varchar|ps as varchar})",
        "try_cast({w as int[]|f as int[]})",
        "cast(p as struct<x double, y varchar>){|['x']}",
    ],
}

REFUSED = [r"array_max\(ps\)"]
