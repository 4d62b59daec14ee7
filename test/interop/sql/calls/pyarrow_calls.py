"""Python for pyarrow: columns of the edge table and compute functions by name."""

from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.dataset
import pyarrow.parquet
import pyarrow.substrait

from cases import stream_of

UNITS = "{years|quarters|weeks|days|hours|minutes|seconds|milliseconds|microseconds|nanoseconds}"

NUMBERS = [
    "{add|subtract|multiply|divide|power|modulo|remainder}{|_checked}({i, j|l, l|x, y|m, n|m, i|f, f})",
    "{abs|negate|sqrt|ln|log2|log10|log1p|sin|cos|tan|asin|acos|acosh|atanh}{|_checked}({i|y})",
    "{exp|expm1|atan|sinh|cosh|tanh|asinh}({j|x|f})",
    "{sign|ceil|floor|trunc|round|round_to_multiple|is_nan|is_inf|is_finite}({i|x|y|m})",
    "{logb|logb_checked|atan2|hypot}(x, y)",
    "round_binary({x|m|i}, {j|1})",
    "{bit_wise_and|bit_wise_or|bit_wise_xor|shift_left|shift_right|shift_left_checked|shift_right_checked}({i, j|l, l})",
    "bit_wise_not(i)",
    "{equal|not_equal|less|less_equal|greater|greater_equal}({x, y|y, y|m, i|s, u|d, ts})",
    "{min_element_wise|max_element_wise|coalesce}({i, j|x, y|s, u|d, e})",
    "{and_|or_|xor|and_not|and_kleene|or_kleene|and_not_kleene}(b, i > 0)",
    "{invert|is_null|is_valid|true_unless_null}(b)",
    "{i.isin([7, 0])|~i.isin([7, 0])|i.isin([7, None])|s.isin(['', 'abab'])|y.isin([float('nan'), 0.0])|i.isin([])}",
    "{if_else(b, i, j)|case_when(make_struct(b, i > 1), i, j)|choose(bit_wise_and(id, 1), i, j)|make_struct(i, s)|field('p', 'a')}",
]

CASTS = [
    "{i|l|x|f|m|b}.cast({'int16'|'int64'|'float32'|'bool'|'string'|pa.decimal128(22, 1)}, safe=False)",
    "(x * {1e-6|1e-5|1e7|1e8}).cast('string', safe=False)",
    "y.cast({'string'|'bool'}, safe=False)",
    "{raw|word}.cast({'int32'|'float64'|'bool'|'date32'|'timestamp[us]'}, safe=False)",
    "{d|ts|tz}.cast({'date32'|'timestamp[us]'|'timestamp[s]'|'string'|'int64'|'time64[us]'}, safe=False)",
    "{tm.cast('string', safe=False)|l.cast('timestamp[us]', safe=False)|s.cast('binary', safe=False)}",
]

TEXT = [
    "{ascii|utf8}_{lower|upper|swapcase|capitalize|title|reverse|trim_whitespace|ltrim_whitespace|rtrim_whitespace}({s|word})",
    "{ascii|utf8}_is_{alnum|alpha|decimal|lower|upper|printable|space|title}({s|u|word})",
    "{utf8_length|binary_length|string_is_ascii|utf8_is_digit|utf8_is_numeric|utf8_split_whitespace|ascii_split_whitespace}(s)",
    "{starts_with|ends_with|match_substring}(s, {'a'|'E'}{|, ignore_case=True})",
    "{binary_join_element_wise(s, u, '-')|binary_join_element_wise(s, s, s, u)|binary_repeat(s, j)}",
]

TIME = [
    "{year|quarter|month|day|day_of_week|day_of_year|week|iso_week|iso_year|us_week|us_year|is_leap_year"
    "|year_month_day|iso_calendar}({d|ts|tz})",
    "{hour|minute|second|millisecond|microsecond|nanosecond|subsecond}({ts|tz|tm})",
    "{is_dst|local_timestamp}(tz)",
    "{floor_temporal|ceil_temporal|round_temporal|strftime}({d|ts|tz})",
    UNITS + "_between({d, e|ts, tt})",
    "{days_between(tz, tz)|hours_between(tm, tm)|subtract(d, e)|subtract(ts, tt)}",
]

CALLS = [*NUMBERS, *CASTS, *TEXT, *TIME]

REFUSED = {
    r"^[xfm]\.cast\('int16'|^f\.cast\(('int64'|pa)": "A float or decimal that is out of range is an error.",
    r"^raw\.cast\('int32'": "Hexadecimal text is an error.",
    r"title|split_whitespace|utf8_(swapcase|is_digit|is_printable)": "No function of ours has Arrow's character classes.",
    r"^(iso_calendar|year_month_day|make_struct)": "Functions that give a struct are not mapped.",
}

DIFFERENT = {r"^if_else": "pyarrow writes if_else as case_when, which gives the last value for a null condition."}


class Caller:
    def __init__(self, tables: dict[str, Path]) -> None:
        self.table = pyarrow.parquet.read_table(tables["t"])
        names = {name: pc.field(name) for name in self.table.column_names}
        for name in ("and", "or"):
            names[f"{name}_"] = lambda *args, name=name: pc.Expression._call(name, list(args))
        self.names = {**vars(pc), "pa": pa, "t": self.table, **names}

    def query_of(self, call: str, rows: list[int] | None) -> str:
        return f"{call}, {'t' if rows is None else f't.take({rows})'}"

    def answer(self, query: str) -> pa.Table:
        expression, table = eval(query, self.names)
        return pyarrow.dataset.dataset(table).to_table(columns={"result": expression})

    def plan(self, query: str) -> bytes:
        expression, table = eval(query, self.names)
        write = pyarrow.substrait.serialize_expressions
        return bytes(write([expression], ["result"], table.schema, allow_arrow_extensions=True))

    def inputs(self, query: str) -> list[bytes]:
        return [stream_of(eval(query, self.names)[1])]
