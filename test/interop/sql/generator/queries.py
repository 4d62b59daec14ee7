"""Random queries with one right answer each."""

from dataclasses import dataclass
from itertools import count
from random import Random

from .expressions import KINDS, LITERALS, Scope, Value, any_value, column_value, comparison, expression, kind_in
from .measures import aggregate, plain_aggregate, sort_keys, window_calls
from .tables import COLUMNS, Kind

JOINS = ["join", "join", "left join", "left join", "right join", "full join", "cross join", "semi", "anti"]
OPERATORS = [*["="] * 7, "is not distinct from", "is not distinct from", "<", "<>"]
SET_OPERATIONS = ["union", "union all", "union all", "intersect", "except", "intersect all", "except all"]


@dataclass(frozen=True)
class Query:
    sql: str
    is_ordered: bool
    seed: str
    # The names of the notes for what it uses that DataFusion may leave out of a plan.
    losses: frozenset[str]


@dataclass(frozen=True)
class Rows:
    """A query with its output columns, or a FROM clause with the columns in scope."""

    sql: str
    columns: Scope
    is_join: bool = False


def generate(seed: str, for_duckdb: bool = False) -> Query:
    """A seed gives the same query in both dialects."""
    random = Random(seed)
    writer = Writer(random, for_duckdb)
    rows = writer.query(random.choice([0, 1, 1, 2]))
    is_ordered = random.random() < 0.25
    return Query(writer.ordered(rows).sql if is_ordered else rows.sql, is_ordered, seed, frozenset(writer.losses))


class Writer:
    def __init__(self, random: Random, for_duckdb: bool) -> None:
        self.random = random
        self.for_duckdb = for_duckdb
        self.losses: set[str] = set()
        self.numbers = count(1)

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def query(self, depth: int) -> Rows:
        forms = [self.plain, self.grouped, self.windowed, self.set_operation, self.distinct_on, self.with_clause]
        return self.random.choices(forms, [8, 6, 3, 3, 0.5, 0.5])[0](depth)

    def select(self, values: list[Value], rest: str, modifier: str = "") -> Rows:
        columns = [Value(f"c{next(self.numbers)}", value.kind) for value in values]
        items = ", ".join(f"{value.sql} as {column.sql}" for value, column in zip(values, columns))
        return Rows(f"select {modifier}{items} {rest}", columns)

    def ordered(self, rows: Rows) -> Rows:
        keys = sort_keys(self.random, [column.sql for column in self.random.sample(rows.columns, len(rows.columns))])
        limit = self.random.choice(["", " limit 1", " limit 4", " limit 3 offset 2", " offset 3", " limit 5", " limit 0"])
        return Rows(f"select * from ({rows.sql}) r{next(self.numbers)} order by {keys}{limit}", rows.columns)

    def plain(self, depth: int, kinds: list[Kind] | None = None) -> Rows:
        source = self.filtered(depth)
        wanted = kinds or [None] * self.random.randint(1, 4)
        values = [any_value(self.random, source.columns, kind) for kind in wanted]
        if not kinds and self.chance(0.12):
            values.append(self.scalar_subquery(source.columns, 0))
        return self.select(values, source.sql, "distinct " if self.chance(0.15) else "")

    def distinct_on(self, depth: int) -> Rows:
        source = self.filtered(depth)
        values = self.random.sample(source.columns, min(3, len(source.columns)))
        order = sort_keys(self.random, [value.sql for value in values])
        return self.select(values, f"{source.sql} order by {order}", f"distinct on ({values[0].sql}) ")

    def grouped(self, depth: int) -> Rows:
        random, source = self.random, self.filtered(depth)
        drawn = [column_value(random, source.columns) for _ in range(random.choice([0, 1, 1, 2, 2, 3]))]
        keys = [key for key in dict.fromkeys(drawn) if key.sql not in LITERALS["int"]]  # Those would be positions.
        measures = [aggregate(random, source.columns) for _ in range(random.randint(1, 3))]
        names = [key.sql for key in keys]
        clause = ", ".join(names)
        if keys and self.chance(0.4):
            subsets = [random.sample(names, random.randint(0, len(names))) for _ in range(random.randint(1, 2))]
            sets = ", ".join(f"({', '.join(each)})" for each in random.sample([names, *subsets], len(subsets) + 1))
            forms = [f"rollup({clause})", f"cube({clause})", f"grouping sets ({sets})"]
            clause = random.choice(forms + [f"{names[0]}, rollup({', '.join(names[1:])})"] * (len(names) > 1))
            if self.chance(0.5):
                measures.append(Value(f"grouping({', '.join(random.sample(names, random.randint(1, len(names))))})", "int"))
        elif keys and self.chance(0.05):
            clause += ", 1"
        values = keys + measures
        having = f" having {comparison(random, values)}" if self.chance(0.2) else ""
        if self.chance(0.2):
            values.append(any_value(random, values))
        return self.select(values, f"{source.sql}{f' group by {clause}' if keys else ''}{having}")

    def windowed(self, depth: int) -> Rows:
        source = self.filtered(depth)
        narrow = self.named(self.select(self.random.sample(source.columns, min(3, len(source.columns))), source.sql))
        return self.select(narrow.columns + window_calls(self.random, narrow.columns, self.losses), f"from {narrow.sql}")

    def set_operation(self, depth: int) -> Rows:
        kinds = self.random.choices(KINDS, k=self.random.randint(1, 2))
        rows = self.plain(depth, kinds)
        for _ in range(self.random.choice([1, 1, 2])):
            # Numbers of different kinds meet too.
            others = ["int" if kind in ("float", "decimal") and self.chance(0.2) else kind for kind in kinds]
            rows = Rows(f"({rows.sql}) {self.random.choice(SET_OPERATIONS)} ({self.plain(0, others).sql})", rows.columns)
        return rows

    def with_clause(self, depth: int) -> Rows:
        shared, name = self.query(max(depth - 1, 0)), f"r{next(self.numbers)}"
        joined = self.join(*(self.aliased(name, shared.columns) for _ in range(2)))
        rows = self.select([any_value(self.random, joined.columns) for _ in range(2)], f"from {joined.sql}")
        return Rows(f"with {name} as ({shared.sql}) {rows.sql}", rows.columns)

    def filtered(self, depth: int) -> Rows:
        source = self.table(depth)
        for _ in range(self.random.choice([0, 0, 0, 1, 1, 2] if depth > 0 else [0, 0, 0, 1])):
            source = self.join(source, self.table(depth - 1))
        where = f" where {self.predicate(source.columns, depth)}" if self.chance(0.55) else ""
        return Rows(f"from {source.sql}{where}", source.columns)

    def aliased(self, sql: str, columns: Scope) -> Rows:
        alias = f"r{next(self.numbers)}"
        return Rows(f"{sql} {alias}", [Value(f"{alias}.{column.sql}", column.kind) for column in columns])

    def named(self, rows: Rows) -> Rows:
        return self.aliased(f"({rows.sql})", rows.columns)

    def table(self, depth: int) -> Rows:
        if depth > 0 and self.chance(0.5):
            rows = self.query(depth - 1)
            return self.named(self.ordered(rows) if self.chance(0.15) else rows)
        if self.chance(0.06):
            return self.values()
        # DataFusion cannot write a dictionary's literal, so most optimized plans that read `c` are lost to the test.
        columns = [Value(name, kind) for name, (kind, _, _) in COLUMNS.items() if name != "c" or self.chance(0.2)]
        return self.aliased(self.random.choice("ttttuuuvvw"), [Value("id", "int"), *columns])

    def values(self) -> Rows:
        kinds: list[Kind] = ["int", self.random.choice(KINDS)]
        cells = [[self.random.choice(LITERALS[kind] + ["null"] * (row > 0)) for kind in kinds] for row in range(3)]
        columns = [Value(f"c{next(self.numbers)}", kind) for kind in kinds]
        rows = self.aliased(f"(values {', '.join('(' + ', '.join(row) + ')' for row in cells)})", columns)
        return Rows(f"{rows.sql}({', '.join(column.sql for column in columns)})", rows.columns)

    def join(self, left: Rows, right: Rows) -> Rows:
        kind, both = self.random.choice(JOINS), left.columns + right.columns
        if kind == "cross join":
            return Rows(f"{left.sql} cross join {right.sql}", both, True)
        condition = self.link(left.columns, right.columns)
        if kind not in ("semi", "anti"):
            return Rows(f"{left.sql} {kind} {right.sql} on {condition}", both, True)
        side, kept, other = ("right", right, left) if self.chance(0.3) else ("left", left, right)
        if not self.for_duckdb:
            return Rows(f"{left.sql} {side} {kind} join {right.sql} on {condition}", kept.columns, True)
        probed = f"({other.sql})" if other.is_join else other.sql
        return Rows(f"{kept.sql} {kind} join {probed} on {condition}", kept.columns, True)

    def link(self, left: Scope, right: Scope, is_equality: bool = False) -> str:
        """A condition between two sets of columns."""

        def pair() -> str:
            kind = kind_in(self.random, [value for value in left if any(value.kind == other.kind for other in right)])
            operator = self.random.choice(["="] if is_equality else OPERATORS)
            other = "int" if kind in ("float", "decimal") and self.chance(0.2) else kind
            return f"({column_value(self.random, left, kind).sql} {operator} {column_value(self.random, right, other).sql})"

        if is_equality:
            return pair()
        residual = comparison(self.random, self.random.choice([left, right, left + right]))
        return pair() + self.random.choice(["", "", "", "", f" and {pair()}", f" and {residual}", f" or {pair()}"])

    def predicate(self, scope: Scope, depth: int) -> str:
        plain = expression(self.random, scope, "bool", self.random.choice([1, 1, 2]))
        if self.chance(0.45 if depth > 0 else 0.75):
            return plain
        form = self.random.choice(["$", "$", "$", "$ or #", "$ or #", "# and $", "$ or $", "not ($ and #)"])
        first, *rest = form.replace("#", plain).split("$")
        return first + "".join(self.subquery_test(scope, depth - 1) + text for text in rest)

    def subquery_source(self, outer: Scope, depth: int, is_correlated: bool, is_equality: bool = False) -> Rows:
        source = self.table(depth)
        conditions = [f"({self.link(outer, source.columns, is_equality)})"] if is_correlated else []
        if self.chance(0.4):
            conditions.append(f"({self.predicate(source.columns, depth) if depth >= 0 else comparison(self.random, source.columns)})")
        return Rows(f"from {source.sql}{' where ' if conditions else ''}{' and '.join(conditions)}", source.columns)

    def subquery_test(self, outer: Scope, depth: int) -> str:
        random = self.random
        form = random.choice(["exists", "not exists", "not exists", "in", "not in", "scalar", "quantified"])
        if form == "scalar":
            value = self.scalar_subquery(outer, depth)
            return f"({column_value(random, outer, value.kind).sql} {random.choice(['=', '<', '>='])} {value.sql})"
        source = self.subquery_source(outer, depth, self.chance(0.85 if "exists" in form else 0.25))
        if "exists" in form:
            return f"{form} (select 1 {source.sql})"
        item = column_value(random, source.columns)
        if form == "quantified":
            form = f"{random.choice(['=', '<>', '<', '>='])} {random.choice(['any', 'all'])}"
        elif form == "not in":
            self.losses.add("not_in")
        return f"({column_value(random, outer, item.kind).sql} {form} (select {item.sql} {source.sql}))"

    def scalar_subquery(self, outer: Scope, depth: int) -> Value:
        # DataFusion runs an aggregate that is correlated only by equality.
        source = self.subquery_source(outer, depth, self.chance(0.6), is_equality=True)
        total = plain_aggregate(self.random, source.columns)
        return Value(f"(select {total.sql} {source.sql})", total.kind)
