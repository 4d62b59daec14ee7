from datetime import date, datetime, timezone
from decimal import Decimal

import pyarrow as pa

# Around a change of clocks in New York, at the ends of months, and before 1970 with a fraction.
MOMENTS = [
    "2024-03-09 17:30:15.5",
    "2024-11-03 06:30:00.123456",
    "2024-01-31 00:00:00",
    "1969-12-31 23:59:58.9996",
    "1903-12-28 04:05:06.007",
    "2021-01-03 23:59:59",
    None,
]
LATER = [
    "2024-03-18 01:02:03",
    "2024-11-03 06:30:01.9",
    "2024-01-30 11:00:00.25",
    "1970-01-01",
    "1904-02-29",
    None,
    None,
]


def moments(texts: list[str | None], unit: str = "us", zone: str | None = None) -> pa.Array:
    values = [text and datetime.fromisoformat(text).replace(tzinfo=timezone.utc) for text in texts]
    return pa.array(values, pa.timestamp("us", "UTC")).cast(pa.timestamp(unit, zone), safe=False)


TABLE = pa.table(
    {
        "ts": moments(MOMENTS),
        "ms": moments(LATER, "ms"),
        "later": moments(LATER),
        "utc": moments(LATER, "ns", "UTC"),
        "ny": moments(MOMENTS, "us", "America/New_York"),
        "d": pa.array(
            [
                date(2024, 3, 9),
                date(2024, 2, 29),
                date(2024, 1, 31),
                date(1969, 12, 31),
                date(1900, 3, 1),
                None,
                date(2020, 12, 31),
            ]
        ),
        "tm": pa.array([0, 86_399_999_999, 45_296_789_000, 3_600_000_000, 61_000_001, None, 5], pa.time64("us")),
        "n": pa.array([1, 12, -3, 0, 7, 28, None], pa.int32()),
        "big": [1_710_805_672, -1_500, 0, 86_400, 999, None, 5],
        "x": [1.5, -1.5, 1710805672.123456, 0.0, float("nan"), 1e30, None],
        "dec": pa.array(
            [Decimal(x) for x in ("1.50", "-1.99", "0", "17108.05", "3", "4")] + [None], pa.decimal128(10, 2)
        ),
        "iso": [
            "2024-03-09T17:30:15.123456789Z",
            "1969-12-31 23:59:58.9996",
            "2024-01-31",
            "2024-06-30 23:59:60",
            "2024-03-09 23:30:15-05:00",
            "2024-07-01t101112 Asia/Tokyo",
            None,
        ],
        "odd": [
            "2024-1-5",
            "20240105",
            " 2024-01-05",
            "2024-01-05 10:00",
            "2024-02-30",
            "+12024-01-05",
            "2024-01-05T01:02:03 +0530",
        ],
        "clock": ["12:30:45", "1:05", "23:59:59.123456789", "11:15 pm", "24:00:00", "12", None],
        "eu": [
            "09/03/2024 17:30",
            "1/2/1969 0:05",
            "31/12/1999",
            "2024-03-09",
            "29/02/2024 23:59",
            "05/06/2007 08:09",
            None,
        ],
        "span": ["1 day", "-2 days 3 hours", "1.5 months", "36 hours", "1y 2.5w", "3", None],
        "pattern": ["%Y", "%d/%m/%y", "%H:%M%.f", "%A %B", "%s", "", None],
    }
)

CALENDAR = "year|isoyear|qtr|month|week|day|doy|dow|isodow"
CLOCK = "hour|minute|second|ms|microseconds|nanosecond|epoch"
PERIODS = "year|quarter|month|week|day|hour|minute|second|millisecond|MICROSECOND"
STEPS = "1 day|36 hours|1 month 2 days|-1 year|1 day -1 hour|1500 nanoseconds"


def each(template: str, choices: str) -> str:
    """One query for all the choices, which is faster than one for each."""
    columns = (f"{template.replace('#', choice)} as c{i}" for i, choice in enumerate(choices.split("|")))
    return f"select id, {', '.join(columns)} from t"


def of_each(template: str, choices: str, operands: str) -> list[str]:
    return [each(template.replace("@", operand), choices) for operand in operands.split("|")]


CALLS = {
    "date_part datepart": [
        *of_each("$f('#', @)", f"{CALENDAR}|{CLOCK}", "ts|ny|d|iso"),
        *of_each("$f('#', @)", CLOCK, "tm"),
        *of_each(
            "$f('#', @)",
            f"week|day|{CLOCK}",
            "later - ts|tm - time '12:00'|interval '14 months 9 days 36 hours 61.5 seconds'",
        ),
        "$f('{year|month|day|hour|epoch}', cast(span as interval))",
        "extract({year|epoch} from ts) / 7",
    ],
    "date_trunc datetrunc": [
        *of_each("$f('#', @)", PERIODS, "ts|ny|d|iso"),
        each("$f('#', tm)", "hour|minute|second|millisecond"),
    ],
    "date_bin": [
        *of_each("$f(interval '#', @)", "15 minutes|7 days|1 month|1 year|1500 microseconds", "ts|ms|ny|d"),
        *of_each(
            "$f(interval '#', @)",
            "5 hours|2 months",
            "ts, timestamp '2001-01-31 01:02:03.0000005'|ny, '2024-01-01'|ts, date '2000-01-03'",
        ),
        "$f({'1 hour'|interval '1 hour'}, {ts|tm})",
        "cast($f(interval '1 hour', {ts|ny}) as bigint)",
        "$f(interval '{-1 day|7 nanoseconds}', ts)",
    ],
    "to_char date_format": [
        *of_each(
            "$f(@, '#')",
            "%Y-%m-%d %H:%M:%S|%a %A %b %B %h %e %-d %_m %j %q|%C %y %G %g %U %W %V %u %w|%D %F %v %x %c",
            "ts|ny|d",
        ),
        *of_each("$f(@, '#')", "%I %l %k %p %P %r %R %T %X|%f %.f %.3f %.6f %.9f %3f %6f %9f|é%%%n%t|YY-MM", "ts|tm"),
        *of_each("$f(@, '#')", "%z %:z %::z %:::z %Z %+ %s", "ny|utc"),
        "$f({ts|d|iso|later - ts}, pattern)",
        "$f(later - ts, {'ISO8601'|null})",
    ],
    "to_timestamp": [
        "$f({iso|odd|big|n|x|dec|ts|ny|null})",
        "$f(eu, {'%d/%m/%Y %H:%M'|'%d/%m/%Y %H:%M', '%d/%m/%Y', '%F'|cast(null as varchar), '%d/%m/%Y'})",
        "$f(iso, {'%+'|'%F %T%.f'|'%F %T.%f'|'%F %T%:z'})",
        *(
            each(f"$f(to_char({operand}, '#'), '#')", patterns)
            for operand, patterns in [
                ("ts", "%d %B %Y %I:%M:%S %p|%y%m%d|%Y-%j %H|%c|%G-%V-%u %R|%Y%m%d%H%M%S%3f|%F %T%.6f|%e %b %Y %I:%M"),
                ("ny", "%F %T %z|%F %z|%+"),
            ]
        ),
        "$f(cast(big as varchar), '%s')",
        "$f(to_char(ts, '%F %T') || ' Europe/Berlin', '%F %T %Z')",
    ],
    **{
        f"to_timestamp_{unit}": ["$f({iso|big|x|dec|ts|ny})", "$f(iso, '%+', '%F %T%.f', '%F')"]
        for unit in ("seconds", "millis", "micros", "nanos")
    },
    "to_date": [
        "$f({iso|odd|n|dec|ts|ny|d})",
        "$f(eu, '%d/%m/%Y %H:%M', '%d/%m/%Y', '%F')",
        "$f(iso, '%+')",
        "$f('9999-12-31', '%F')",
    ],
    "to_time": ["$f({clock|ts|ny})", "$f(clock, '%I:%M %p', '%T%.f')", "$f(eu, '%d/%m/%Y %R')"],
    "to_unixtime": ["$f({ts|ny|d|iso|big|x})", "$f(eu, '%d/%m/%Y %H:%M')"],
    "from_unixtime": ["$f({big|n})", "cast($f(big, '{Asia/Tokyo|-03:30}') as varchar)"],
    "to_local_time": ["$f({ny|utc|ts})"],
    "make_date": ["$f({2024|n|'1900'}, {n|2}, {n|28})"],
    "make_time": ["$f(n, {n|'59'}, 1)", "cast($f(n, 1, 2) as {varchar|int})"],
    "now current_timestamp": ["$f() between ts and timestamp '2200-01-01'", "select $f() = $f(), $f() - $f() from t"],
    "current_date today": ["$f() - cast(now() as date) + n", "d < $f() - interval '30 days'"],
    "current_time": ["select $f() = cast(now() as time) from t"],
    "(time-arithmetic)": [
        *of_each("@ + interval '#'", STEPS, "d|ts|ms|ny|utc|tm"),
        *of_each("@ - interval '#'", STEPS, "d|ts|ny|tm"),
        each(
            "#", "d + 7|n + d|d - n|d - date '2024-01-01'|d + tm|tm + d|d - tm|tm - time '12:00'|interval '1 day' + d"
        ),
        each("#", "later - ts|ms - ts|d - ts|ny - d|ny - ts|ny - ms|utc - utc|ny + (later - ts)|ms - (later - ts)"),
        each("(later - ts) + #", "(later - ts)|(ms - ms)|interval '1 month 1 day'"),
        "{d|ts|ny|tm} + cast(span as interval)",
        each("# + cast(span as interval)", "ts|ny"),
        each(
            "ny + #",
            "(interval '1 day' + interval '24 hours')|-interval '1 day'"
            "|case when n > 1 then interval '1 day' else interval '24 hours' end",
        ),
        "select id, ny + step from (select id, ny, interval '1 day' as step from t)",
    ],
    "(time-comparison)": [
        each(
            "#",
            "ts = timestamp '2024-03-09 17:30:15.5000001'|d > 19000|greatest(later - ts, interval '1 day')"
            "|least(later - ts, interval '2 hours')",
        ),
        each("later - ts # interval '1 day'", "<|=|>=|is distinct from"),
        each(
            "later - ts > #", "interval '24 hours'|interval '0 days'|interval '-1 month'|ms - ts|cast(span as interval)"
        ),
        "later - ts between interval '{1 hour|-1 day}' and interval '30 days'",
        each(
            "#",
            "ny > d|ny >= ts|ny = utc|d = ts|ts < iso|ny < iso|d < iso|ny < '2024-03-09 13:00:00'"
            "|d = '2024-03-09 10:00:00'",
        ),
        each(
            "#", "ny < timestamp '2024-03-09 13:00:00'|ny between '2024-03-09' and '2024-03-09 13:00:00'|tm > '1:05 pm'"
        ),
        each(
            "#",
            "d in ('2024-03-09', '20240229')|ny in ('2024-01-30 19:00:00', '2000-01-01')|coalesce(d, ny)"
            "|greatest(ts, d)|coalesce(ny, later)",
        ),
    ],
    "(time-cast)": [
        "{date_part('hour', |to_date(|to_local_time(}ny at time zone 'UTC')",
        each(
            "cast(# as varchar)",
            "ts|ms|utc|ny|d|tm|later - ts|ms - ms|tm - time '12:00'|cast(span as interval)|date_trunc('day', d)",
        ),
        each("cast(# as bigint)", "ts|ms|ny|d|tm|later - ts|d - ts"),
        each("cast(ts as #)", "double|decimal(20, 1)|date|time|timestamp(0)|timestamp(3)|timestamptz"),
        each("cast(ny as #)", "date|time|timestamp|timestamp(0)"),
        each("cast(# as timestamp)", "n|big|dec|d"),
        *of_each("try_cast(@ as #)", "date|timestamp|timestamp(3)|time", "iso|odd|clock"),
        each(
            "#",
            "cast(n as date)|cast(span as interval)|cast(later - ts as interval)|try_cast(eu as interval)"
            "|try_cast(ts as int)",
        ),
    ],
}

REFUSED = [r"date_bin\(interval '(-1 day|7 nanoseconds)'", r"c0, ny \+ cast\(span as interval\)"]
