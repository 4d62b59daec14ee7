"""Typed expressions that DataFusion and DuckDB both read. In a template, `<kind>` stands for an operand."""

import re
from dataclasses import dataclass
from random import Random

from .tables import Kind


@dataclass(frozen=True)
class Value:
    sql: str
    kind: Kind


Scope = list[Value]

KINDS: list[Kind] = ["int", "int", "int", "int", "text", "text", "float", "decimal", "bool", "date", "timestamp"]

LITERALS: dict[Kind, list[str]] = {
    "int": ["0", "1", "2", "3", "(-1)"],
    "float": ["cast(0 as double)", "cast(0.25 as double)", "cast(-1.5 as double)"],
    "decimal": ["cast(1.25 as decimal(8, 2))", "cast(1 as decimal(5, 1))"],
    "text": ["'a'", "'ab'", "'b'", "''"],
    "bool": ["true", "false"],
    "date": ["date '2024-02-01'", "date '1970-01-01'"],
    "timestamp": ["timestamp '2024-02-01 00:00:00'"],
}

# `<any>` is one kind throughout a template.
COMPARISONS = [
    *(f"(<any> {operator} <any>)" for operator in ("=", "=", "<>", "<", "<=", ">", ">=")),
    "(<any> is null)",
    "(<any> is not null)",
    "(<any> is distinct from <any>)",
    "(<any> is not distinct from <any>)",
    "(<any> between <any> and <any>)",
    "(<any> not between <any> and <any>)",
    "(<any> in (<any>, <any>))",
    "(<any> not in (<any>, <any>))",
]

TEMPLATES: dict[Kind, list[str]] = {
    "int": [
        *(f"(<int> {operator} <int>)" for operator in "++-*"),
        "(<int> % 2)",
        "(<int> / nullif(<int>, 0))",
        "abs(<int>)",
        "length(<text>)",
        "cast(<bool> as int)",
        "cast(<int> as smallint)",
        "extract(month from <date>)",
        "extract(hour from <timestamp>)",
    ],
    "float": ["(<float> + <float>)", "(<float> * <int>)", "(<int> - <float>)", "abs(<float>)", "floor(<float>)", "cast(<int> as double)"],
    "decimal": ["(<decimal> + <decimal>)", "(<decimal> - <int>)", "(<decimal> * 2)", "abs(<decimal>)", "round(<decimal>, 1)"],
    "text": [
        "(<text> || <text>)",
        "concat(<text>, <text>)",
        "upper(<text>)",
        "lower(<text>)",
        "substr(<text>, 1, 1)",
        "replace(<text>, 'a', 'b')",
        "cast(<int> as varchar)",
    ],
    "bool": [
        *COMPARISONS,
        *COMPARISONS,
        *["(<bool> and <bool>)", "(<bool> or <bool>)", "(not <bool>)"] * 3,
        "(<bool> is true)",
        "(<bool> is not false)",
        "(<int> < <float>)",
        "(<int> = <decimal>)",
        "(<date> <= <timestamp>)",
        "(<int> in (0, 1, 3, 5))",
        "(<int> not in (1, 2, null))",
        "(<text> like 'a%')",
        "(<text> not like '_')",
        "(<text> ilike '%A%')",
    ],
    "date": ["cast(<timestamp> as date)", "cast(<date> + interval '1 month' as date)"],
    "timestamp": ["cast(<date> as timestamp)", "(<timestamp> + interval '12 hours')", "date_trunc('day', <timestamp>)"],
}

CHOICES = [
    "coalesce(<same>, <same>)",
    "nullif(<same>, <same>)",
    "greatest(<same>, <same>)",
    "case when <bool> then <same> else <same> end",
    "case when <bool> then <same> end",
    "case <int> when 1 then <same> when <int> then null else <same> end",
]


def kind_in(random: Random, scope: Scope) -> Kind:
    """Mostly one that a column has."""
    present = [kind for kind in KINDS if any(value.kind == kind for value in scope)]
    return random.choice(present if present and random.random() < 0.95 else KINDS)


def expression(random: Random, scope: Scope, kind: Kind, depth: int) -> str:
    if depth > 0:
        return fill(random, scope, random.choice(CHOICES if random.random() < 0.2 else TEMPLATES[kind]), kind, depth)
    columns = [value.sql for value in scope if value.kind == kind]
    return random.choice(columns if columns and random.random() < 0.8 else LITERALS[kind])


def fill(random: Random, scope: Scope, template: str, kind: Kind, depth: int = 1) -> str:
    kinds = {"same": kind, "any": kind_in(random, scope)}

    def operand(match: re.Match[str]) -> str:
        wanted = kinds.get(match[1], match[1])
        is_test = wanted == "bool" and depth == 1 and random.random() < 0.6
        return comparison(random, scope) if is_test else expression(random, scope, wanted, random.randrange(depth))

    return re.sub(r"<([a-z]+)>", operand, template)


def comparison(random: Random, scope: Scope) -> str:
    kind = kind_in(random, scope)
    return re.sub("<any>", lambda _: expression(random, scope, kind, 0), random.choice(COMPARISONS))


def any_value(random: Random, scope: Scope, kind: Kind | None = None) -> Value:
    kind = kind or kind_in(random, scope)
    return Value(expression(random, scope, kind, random.choice([0, 0, 0, 1, 1, 2])), kind)


def column_value(random: Random, scope: Scope, kind: Kind | None = None) -> Value:
    """A column or, less often, a function of one. It is a constant only if no column has the kind."""
    kind = kind or kind_in(random, scope)
    columns = [value for value in scope if value.kind == kind]
    if not columns:
        return any_value(random, scope, kind)
    column = random.choice(columns)
    if random.random() < 0.8:
        return column
    template = random.choice(["($ + 1)", "($ % 2)", "abs($)"] if kind == "int" else ["coalesce($, <same>)", "nullif($, <same>)"])
    return Value(fill(random, [], template, kind).replace("$", column.sql), kind)
