"""Python for Ibis: columns of the edge table `t` by name, or whole table expressions, which begin with `t.`."""

import ibis

from ibis_cases import Ibis

NUMBERS = [
    "{i|l|x|m} {+|-|*|/|//|%|**} {j|y|n|2|2.5}",
    "{-i|-x|-m|~b|b & (i > 0)|b ^ (i > 0)}",
    "b | (i > 0)",
    "{i|x|y|f|m}.{abs|sign|ceil|floor|sqrt|exp|ln|log2|log10|log|sin|cos|tan|asin|acos|atan}()",
    "{y|f}.{isnan|isinf}()",
    "x.{log(2.0)|log(y)|atan2(y)}",
    "{i|x|y|m}.round({0|1|-1|2})",
    "{i|x|y}.clip({0, 5|lower=1|upper=1})",
    "{y|f|m} {==|!=|<|<=|>|>=} {x|y|1|float('nan')}",
    "{i|y}.{between(0, 7)|isin([1, 7])|notin([1, 7])|isnull()|notnull()|nullif(1)|fill_null(3)|coalesce(j)|nullif(y)}",
    "b.ifelse(i, {j|x})",
    "i.case().when(7, 'a').when(0, s).{else_('z').|}end()",
    "p.{a|z}",
]

CASTS = [
    "{i|x|y|f|m|b}.cast('{int32|int64|float64|float32|decimal(12, 1)|boolean|string}')",
    "{raw|word}.cast('{int32|float64|decimal(8, 2)|boolean|date|timestamp|time}')",
    "{d|ts|tz}.cast('{date|timestamp|string}')",
    "{ts.cast('time')|tm.cast('string')|i.cast('timestamp')|u.cast('binary')}",
]

TEXT = [
    "s.{upper|lower|length|reverse|strip|lstrip|rstrip|capitalize}()",
    "s.{contains|startswith|endswith|like|split|concat|find}({u|'a'|'%b\\\\_c%'|','})",
    "s.{substr|left|right|repeat}({j|2|0})",
    "s.substr({j|0|-2|2|-20}, {i|3})",
    "s[{1:3|0|-2:|:-1|2:}]",
    "s.{lpad|rpad}({j|8}, {u|'xy'})",
    "s.replace({u|'ab'}, '_')",
    "s.re_replace({'a'|'(a)(b)?'|'x*'|r'\\W'}, {'$1'|r'[\\0]'|''})",
    "s.re_replace(r'(\\w)(\\w)', r'\\2\\1')",
    "s.re_extract({'[a-z]+'|'(a)(b)?'}, {0|1|2|l * 0})",
    "{s + u|s < u}",
]

TIME = [
    "{d|ts|tz}.{year|month|day}()",
    "{d|ts|tz} {<|==} {'2000-01-01'|e|tt}",
    "d.between('2000-01-01', '2024-01-31')",
]

MEASURES = [
    "{i|h|x|y|f|m}.{sum|mean|min|max|count|nunique|std|var|approx_nunique|approx_median}()",
    "{x|y}.{std|var}(how='pop')",
    "{b|s|d}.{min|max|sum|mean|any|count}()",
    "i.{bit_and|bit_or|bit_xor}()",
    "{t.count()|x.sum() / x.count()}",
]

WINDOWS = [
    "{i|x}.{sum|mean|max|count}().over({group_by=g|order_by=id|group_by=g, order_by=id})",
    "i.sum().over(order_by={id|id.desc()}, rows={(-1, 0)|(None, 0)|(0, None)|(-2, 1)|(1, 2)|(-2, -1)|(0, 0)})",
    "{i.cumsum(order_by=id)|x - x.mean()|x.std().over(group_by=g)|x.var(how='pop').over(group_by=g)|i.nunique().over(group_by=g)}",
]

QUERIES = [
    "t.filter({y > 1|s.like('a%')|i.isin(t.view().j)|~i.isin(t.view().j)|x > x.mean()}).select('id')",
    "t.group_by({'y'|'s'|d.year()}).aggregate(n=t.count())",
    "t.select('id', 'i').{inner|left|right|outer|semi}_join(t.select(k=id, v=j), [('i', 'v')])",
    "t.select('id', 'i').{inner|left}_join(t.select(k=id, v=j), [('i', 'v')]){.select('id', 'k')|.filter(_.k > 2)}",
    "t.select('i').{union|intersect|difference}(t.select(i=j))",
    "t.select('id').order_by({'id'|ibis.desc('id')}).limit({3|0|None}, offset=2)",
    "t.filter(id < 0).aggregate(a=_.i.sum(), n=_.count())",
]

CALLS = [
    *NUMBERS,
    *CASTS,
    *TEXT,
    *TIME,
    *WINDOWS,
    *(f"t.group_by('g').aggregate(result={measure})" for measure in MEASURES),
    *QUERIES,
]

REFUSED = {
    r"^([lx] \S+ n|m \S+ y)$": "Ibis casts the other operand to the decimal's type, which it does not fit.",
    r"fill_null|coalesce": "Ibis leaves out the arguments.",
    r"^raw\.cast\('(int|float|decimal)": "Text with 0x or an underscore is no number.",
    r"^(raw|word)\.cast\('time'|^word\.cast\('timestamp": "A date is no time, and a timestamp's date needs hyphens.",
    r"_join.*\.select\('id', 'k'\)": "Ibis leaves out a select that follows a join.",
}

DIFFERENT = {
    r"^m \S+ n$": "Ibis casts one decimal to the other's type, which drops digits.",
    r"^m \* 2.5$|m\.mean": "The backend computes a float, which Ibis then cuts to the declared scale. Ours is rounded.",
    r"^tm\.cast": "The backend reads Parquet's time as one with a zone.",
    r"how='pop'\)\.over": "Ibis leaves out the distribution over a window.",
    r"approx_median": "The backend's median is approximate, and ours exact.",
    r"limit\(0, offset": "Ibis writes no limit as a limit of 0. After an offset it is read as no limit.",
}


class Caller(Ibis):
    def query_of(self, call: str, rows: list[int] | None) -> str:
        if call.startswith("t."):
            return call
        return f"t{'' if rows is None else f'.filter(id.isin({rows}))'}.select('id', result={call})"

    def expression(self, query: str) -> ibis.Table:
        table = ibis.table(self.catalog["t"], name="t")
        return eval(query, {"ibis": ibis, "_": ibis._, "t": table, **{name: table[name] for name in table.columns}})

    def inputs(self, query: str) -> list[bytes]:
        return []
