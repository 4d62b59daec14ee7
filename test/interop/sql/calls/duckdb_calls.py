"""SQL for DuckDB's extension: expressions over the edge table `t`, or whole queries."""

from duckdb_cases import DuckDB

PARTS = (
    "{year|month|day|decade|century|millennium|quarter|microsecond|millisecond|second|minute|hour|dayofweek|dayofmonth"
    "|dayofyear|isodow|isoyear|week|weekday|weekofyear|yearweek|epoch|era}"
)
PERIODS = "{year|quarter|month|week|day|hour|minute|second|millisecond|microsecond|decade|century|millennium}"

NUMBERS = [
    "{i|l|x|m} {+|-|*|/|//|%} {j|y|n}",
    "{-|@|+}{i|x|m}",
    "{i|m|x} {/|//|%} {0|3|2.5}",
    "{add|subtract|multiply|divide|mod|pow|power|atan2|gcd|lcm|xor|nextafter|greatest|least}({i, j|x, y})",
    "{greatest|least}({s, u|d, e|m, n, i|f, 1})",
    "{x|i} {**|^} j",
    "i {&|<<|>>} j",
    "i | j",
    "~i",
    "{abs|sign|ceil|ceiling|floor|round|trunc|even|isnan|isinf|isfinite|signbit}({i|x|y|f|m})",
    "{round|round_even}({i|x|m|y}, {1|-1|2})",
    "round({x|i}, j)",
    "{sqrt|cbrt|exp|ln|log|log2|log10|sin|cos|tan|cot|asin|acos|atan|sinh|cosh|tanh|asinh|acosh|atanh|degrees|radians}({x|y})",
    "log({2|j}, x)",
    "{factorial|bit_count}(j)",
    "{gamma|lgamma}(x)",
    "{y|f} {=|<>|<|<=|>|>=|is not distinct from} {x|y|1|'nan'::double}",
    "y {between 0 and 'nan'::double|between x and 5|in (1, 'nan'::double, 0)|in (x, f)}",
    "{nullif|fmod|fdiv}({i, j|x, y|y, y})",
    "case when b then i when not b then m end",
    "case i when 7 then 'a' when 0 then null else s end",
    "b {and|or} i > 0",
    "i {in (7, 0, null)|between j and 30}",
]

CASTS = [
    "{i|x|y|f|m|b}::{int|bigint|smallint|double|real|decimal(12, 1)|boolean|varchar}",
    "{raw|word}::{int|bigint|double|real|decimal(8, 2)|boolean|date|timestamp|time|timestamptz}",
    "{d|ts|tz}::{date|timestamp|timestamptz|varchar|timestamp_s|timestamp_ms}",
    "{ts|tm}::{time|varchar}",
    "(ts - tt)::varchar",
    "{s|p}::varchar",
    "{x|x / 100|x / 1000}::decimal(20, 2)",
    "u::blob",
    "l::hugeint * l",
]

TEXT = [
    "{upper|lower|ucase|lcase|length|len|strlen|bit_length|reverse|trim|ltrim|rtrim|ascii|unicode|ord|md5|sha1|sha256"
    "|hex|to_hex|encode|strip_accents|nfc_normalize|url_encode|regexp_escape|length_grapheme}(s)",
    "{trim|ltrim|rtrim|contains|starts_with|ends_with|prefix|suffix|instr|strpos|concat|levenshtein|editdist3"
    "|damerau_levenshtein|hamming|jaccard|jaro_similarity|jaro_winkler_similarity}(s, u)",
    "position(u in s)",
    "s ^@ u",
    "s || {u|i|m|ts|x}",
    "concat(s, {i|x|m|d|ts|b|tz|null})",
    "concat_ws({','|u}, s, {u|i|null})",
    "{left|right|repeat|substr|substring|array_extract}(s, j)",
    "substring(s, {j|0|-2|2|-20}, {i|3|-2})",
    "s[{2:4|j:i|2:|:-2}]",
    "{lpad|rpad}(s, {j|8}, {u|'xy'})",
    "{replace|translate}(s, {u|'ab'}, {'_'|''})",
    "chr(i)",
    "{hex|bin|to_binary}({i|l})",
    "to_base(i, {2|16})",
    "{base64|to_base64|hex|decode|octet_length|md5}(encode(s))",
    "{from_base64(base64(encode(s)))|unhex(hex(s))|from_hex(hex(s))|url_decode(url_encode(s))}",
    "s {like|ilike|not ilike} {'a%'|'%a_e'|'%\\'|'%b\\_c%'|'_'|'%Σ'|'çi%'|'l_%2'|u}",
    "s {like|ilike|not like|not ilike} {'a!%%'|'%!_C%'} escape '!'",
    "s not like {'A%'|'%b'|'%a%'}",
    "s {glob|similar to|~|!~} {'a.*'|'[a-z]*'|'l1.L2'|'.?'}",
    "{regexp_matches|regexp_full_match}(s, {'^\\w+$'|'b$'|'l1.l2'|'\\s'|'\\pL+'|u}{|, 'i'|, 'is'})",
    "regexp_matches(s, {'^L2'|'a%b_c\\'|'1.L'}, {'c'|'l'|'m'|'n'|'p'|'s'})",
    "regexp_replace(s, {'a'|'(a)(b)?'|'x*'|'\\W'}, {'$1'|'[\\0]'|''}{|, 'g'|, 'gi'})",
    "regexp_replace(s, '(\\w)(\\w)', '\\2\\\\\\1', 'g')",
    "regexp_extract(s, {'[a-z]+'|'(a)(b)?'}{|, 0|, 1|, 2|, 0, 'i'})",
    "{printf('%d %s', i, s)|format_bytes(l)|bar(x, 0, 5)|typeof(s)|hash(s)}",
    "{json_extract_string|json_extract|json_extract_path_text|json_exists}(doc, {'$.a'|'$.b.c'|'a'|'$.a[1]'|'/a'|0})",
    "doc {->|->>} 'a'",
    "{json_valid|json_type|json_array_length}(doc)",
]

TIME = [
    PARTS + "({d|ts|tz})",
    "{hour|minute|second|millisecond|microsecond|epoch}({tm|ts - tt})",
    "{year|month|day}(ts - tt)",
    "date_part({'dow'|'doy'|'epoch'|'isodow'|'yr'|'mons'|'ms'|'week'|'julian'|'timezone'}, {d|ts|tz})",
    "{dayname|monthname|last_day|epoch_ms|epoch_us|epoch_ns|nanosecond|julian|isfinite|isinf}({d|ts|tz})",
    "date_trunc('" + PERIODS + "', {d|ts|tz})",
    "datetrunc('mon', ts)",
    "{date_diff|date_sub}('" + PERIODS + "', {d, e|ts, tt})",
    "{datediff|datesub}('hour', {tz, tt|tm, time '12:00'})",
    "{d|ts|tz} {+|-} interval {'1 month'|'2 years'|'3 days'|'20 minutes'|'1 hour'|'-36 hours'|'5000 seconds'|'0.2 seconds'|'1 day 1.5 seconds'}",
    "{d|ts|tz} {+|-} interval (j) {year|month|week|day|hour|minute|second|millisecond|microsecond}",
    "ts + {to_quarters|to_decades|to_centuries|to_millennia}(j)",
    "ts + {interval '1 day' * j|j * interval '1 month'|(ts - tt)|-to_days(j)|to_days(j) / 2|(to_months(j) + to_days(i))}",
    "{d - e|d + j|j + d|d - j|ts - tt|tz - tt|d + tm|tm + interval '30 minutes'|ts - d|age(ts, tt)|to_days(j)}",
    "ts - tt > interval {'3 days'|'1 month'}",
    "{d|ts} {<|=|>=} {'2000-01-01'|timestamp '2021-01-03 12:30:07.123456'|tt|tz}",
    "d + case when b then interval '1 month' else interval '1 year' end",
    "ts - timestamp '2000-01-01 01:00'",
    "{greatest|date_diff}({|'day', }ts, timestamp '2000-01-01 01:00')",
    "{timestamp '2000-01-01 01:00'|timestamp '2000-01-01' + to_days(j)|if(b, ts, timestamp '2000-01-01')}",
    "{make_date(2000 + i, j, 28)|make_time(j, 3, x)|make_timestamp(2000, j, 1, 2, 3, x)|make_timestamp(l)}",
    "{to_timestamp|epoch_ms}({l|i})",
    "to_timestamp(x)",
    "{ts|tz} at time zone {'Asia/Tokyo'|'America/New_York'}",
    "strftime({d|ts|tz}, {'%Y-%m-%d %H:%M:%S'|'%a %A %b %B %j %y'|'%f %g %-d %-m %I %p'|'%U %W %u %w %V %G %%'|'%c %x %X'|'%z %n'})",
    "strftime('%d/%m', d)",
    "{strptime|try_strptime}(raw, {'%Y-%m-%d'|'%Y-%m-%d %H:%M:%S.%f'|'%d'|'%y'})",
    "time_bucket(interval {'15 minutes'|'1 day'|'1 week'|'3 months'|'5 days'}, {d|ts|tz})",
    "time_bucket(interval '5 days', {ts, timestamp '2020-01-02'|d, date '2020-01-02'|ts, interval '1 day'})",
    "{current_date|today()} > d",
    "now() > tz",
]

STRUCTS = ["{p.a|p['z']|p|struct_pack(k := i, v := s)|row(i, s)|p is null|struct_extract(p, 'z')}"]

MEASURES = [
    "{sum|avg|mean|min|max|median|count|product|stddev|stddev_samp|stddev_pop|variance|var_pop|var_samp}({i|x|y|m})",
    "{fsum|favg|kahan_sum|sem|mad|skewness|kurtosis|kurtosis_pop|entropy|bit_and|bit_or|bit_xor|approx_count_distinct}(i)",
    "{min|max|median|first|last|any_value|arbitrary|string_agg|group_concat|listagg}({s|d})",
    "{first|last|any_value}(j{| order by l desc})",
    "sum(i) filter (where b)",
    "{sum|count|avg}(distinct i)",
    "{sum|bool_and|bool_or|min|count_if}(b)",
    "{mode(i)|first(i)|count(*)|string_agg(s, '; ')|median(ts)|avg(ts - tt)|geomean(x)}",
    "{quantile|quantile_cont|quantile_disc|approx_quantile}(i, 0.3)",
    "{corr|covar_pop|covar_samp|regr_avgx|regr_avgy|regr_count|regr_intercept|regr_r2|regr_slope|regr_sxx|regr_sxy|regr_syy}({i, j|i, g})",
    "{arg_max|arg_min|max_by|min_by|argmax|argmin|arg_max_null|arg_min_null}({s, id|j, l})",
]

QUERIES = [
    "select y, count(*) from t group by y",
    "select a.id, b.id from t a join t b on a.y {=|<} b.y",
    "select id from t where {y > 1|y = 'nan'|y <= 'nan'|f >= 1 and f < 8|ts >= '2000-01-01'|s like 'a%'|s > 'a'|i > 0 and i < 25|p.a = 3}",
    "select id from t where {i + 1 > j and i + 1 < 26|x * 2 >= 1 and x * 2 <= 5|x * 2 > 1 and x * 2 < 5|year(d) = 2024}",
    "select id from t where i in (select j from t)",
    "select a.id, b.id from t a {left|right|full} join t b on a.i = b.j",
    "select id, i from t order by i {|desc|nulls first}, id limit 5 offset 1",
    "select i from t {union all|intersect|except} select j from t",
    "select id, (select max(i) from t) from t",
    "select sum(i), count(*), min(s), avg(m) from t where i + j = 1234",
]

CALLS = [
    *NUMBERS,
    *CASTS,
    *TEXT,
    *TIME,
    *STRUCTS,
    *(f"select g, {measure} from t group by g" for measure in MEASURES),
    *QUERIES,
]

REFUSED = {
    r"^raw::(int|bigint|double|real|decimal)": "Text with 0x or an underscore is no number.",
    r"^(raw|word)::time$|^word::timestamp": "A date is no time, and a timestamp's date needs hyphens.",
    r"^(p|\(ts - tt\))::varchar": "Millrace has not DuckDB's text for a struct or an interval.",
    r"to_days\(j\) / 2": "DuckDB divides an interval's days and time apart.",
    r"quantile": "The extension leaves out the fraction.",
    r"order by l desc": "The extension writes the order as create_sort_key, whose bytes are DuckDB's own.",
    r"\b(bar|format_bytes|hash|printf|length_grapheme|to_base|mad|entropy)\(": "Millrace has no such function.",
}

DIFFERENT = {
    r"^divide\(x, y\)": "The function, unlike the operator, gives null for a zero. The extension writes both alike.",
    r"^greatest\(f, 1\)|strptime.*%f|median\(y\)": "A fault of this release of DuckDB. Later ones agree with Millrace.",
    r"^tm::varchar": "DuckDB reads Parquet's time as one with a zone, which the extension leaves out.",
    r"^timestamp '[^']*'$": "The extension writes a timestamp literal as text.",
    r"mode\(i\)": "Of equally common values DuckDB gives the first that it meets, and Millrace the least.",
    r"filter \(where": "The extension leaves out an aggregate's FILTER.",
    r"string_agg\(s, ": "The extension leaves out the separator.",
    r"x \* 2 > 1 and": "The extension writes strict bounds as between.",
}


class Caller(DuckDB):
    def query_of(self, call: str, rows: list[int] | None) -> str:
        if call.startswith("select "):
            return call
        where = "" if rows is None else f" where id in ({', '.join(map(str, rows))})"
        return f"select id, {call} as result from t{where}"

    def inputs(self, query: str) -> list[bytes]:
        return []
