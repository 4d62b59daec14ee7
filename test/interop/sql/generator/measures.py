"""Aggregates and window functions whose results do not depend on the order in which rows arrive."""

from random import Random

from .expressions import Scope, Value, column_value, comparison

FRAMES = [
    "rows between 1 preceding and current row",
    "rows between 2 preceding and 1 following",
    "rows between 1 following and 3 following",
    "rows between unbounded preceding and 1 preceding",
    "rows between current row and unbounded following",
    "range between current row and unbounded following",
    "",
]


def sort_keys(random: Random, keys: list[str]) -> str:
    return ", ".join(f"{key} {random.choice(['asc', 'desc'])} nulls {random.choice(['first', 'last'])}" for key in keys)


def plain_aggregate(random: Random, scope: Scope, distinct: str = "") -> Value:
    value = column_value(random, scope)
    extra = {"int": ["sum", "sum", "avg"], "float": ["sum", "avg"], "decimal": ["sum"], "bool": ["bool_and", "bool_or"]}
    # With a NaN in a group, DataFusion's least and greatest depend on the order of rows.
    extremes = [] if value.kind == "float" else ["min", "max"]
    name = random.choice(["count", "count(*)", *extremes, *extra.get(value.kind, [])])
    if name == "count(*)":
        return Value(name, "int")
    return Value(f"{name}({distinct}{value.sql})", {"count": "int", "avg": "float"}.get(name, value.kind))


def aggregate(random: Random, scope: Scope) -> Value:
    call = plain_aggregate(random, scope, "distinct " if random.random() < 0.15 else "")
    return Value(f"{call.sql} filter (where {comparison(random, scope)})", call.kind) if random.random() < 0.15 else call


def window_calls(random: Random, scope: Scope, losses: set[str]) -> list[Value]:
    """Rows that tie in the whole order are equal, so it does not matter which gets which result. Adds to `losses`."""
    partition = f"partition by {column_value(random, scope).sql} " if random.random() < 0.6 else ""
    whole = f"{partition}order by {sort_keys(random, [value.sql for value in random.sample(scope, len(scope))])}"

    def call() -> Value:
        value, total = column_value(random, scope), plain_aggregate(random, scope)
        with_ties = f"{partition}order by {sort_keys(random, [column_value(random, scope).sql])}"
        if random.random() < 0.06:
            by_number = f"order by {column_value(random, scope, 'int').sql} range between 1 preceding and 1 following"
            loss, lossy = random.choice([
                ("range_offset", Value(f"{total.sql} over ({by_number})", total.kind)),
                ("window_filter", Value(f"{total.sql} filter (where {comparison(random, scope)}) over ()", total.kind)),
                ("window_filter", Value(f"count(distinct {value.sql}) over ({partition})", "int")),
                ("ignore_nulls", Value(f"lag({value.sql}) ignore nulls over ({whole})", value.kind)),
            ])
            losses.add(loss)
            return lossy
        picking = random.choice(["first_value($)", "last_value($)", "nth_value($, 2)"]).replace("$", value.sql)
        shifting = random.choice(["lag($)", "lead($)", "lag($, 2)", "lead($, 0)"]).replace("$", value.sql)
        return random.choice([
            Value(f"{random.choice(['row_number()', 'ntile(3)'])} over ({whole})", "int"),
            Value(f"{random.choice(['rank', 'dense_rank'])}() over ({with_ties})", "int"),
            Value(f"{random.choice(['percent_rank', 'cume_dist'])}() over ({with_ties})", "float"),
            Value(f"{shifting} over ({whole})", value.kind),
            Value(f"{picking} over ({whole} {random.choice(FRAMES)})", value.kind),
            Value(f"{total.sql} over ({whole} {random.choice(FRAMES)})", total.kind),
            Value(f"{total.sql} over ({random.choice([partition, with_ties])})", total.kind),
        ])

    return [call() for _ in range(random.randint(1, 2))]
