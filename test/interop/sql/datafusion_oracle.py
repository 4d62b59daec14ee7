"""DataFusion as the producer of a query's plans, and as the source of its right answer."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeVar

import pyarrow as pa
from datafusion import SessionConfig, SessionContext
from datafusion.substrait import Consumer, Plan, Producer

from millrace import Millrace, Refused
from rows import difference

T = TypeVar("T")


@dataclass(frozen=True)
class Outcome:
    """`unwritten`: the producer fails. `lost`: its own consumer, too, gets other rows from the plan than from the SQL."""

    verdict: Literal["right", "refused", "different", "unwritten", "lost"]
    form: str
    detail: str = ""


def attempt(action: Callable[[], T]) -> T | None:
    try:
        return action()
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in Rust is no Exception.
        return None


class Oracle:
    def __init__(self, tables: dict[str, Path]) -> None:
        self.context = SessionContext(SessionConfig().with_target_partitions(1).with_information_schema(True))
        for name, path in tables.items():
            self.context.register_parquet(name, str(path))

    def answer(self, sql: str) -> pa.Table | None:
        return attempt(lambda: self.context.sql(sql).to_arrow_table())

    def plans(self, sql: str) -> Iterator[tuple[str, Plan | None]]:
        for form, method in (("bound", "logical_plan"), ("optimized", "optimized_logical_plan")):
            yield form, attempt(lambda: Producer.to_substrait_plan(getattr(self.context.sql(sql), method)(), self.context))

    def judge(self, engine: Millrace, sql: str, expected: pa.Table, is_ordered: bool = False) -> Iterator[Outcome]:
        """One outcome for the plan as bound, and one for it as optimized."""
        for form, plan in self.plans(sql):
            if plan is None:
                yield Outcome("unwritten", form)
                continue
            try:
                fault = difference(expected, engine.run(plan.encode()), is_ordered)
                outcome = Outcome("different", form, fault) if fault else Outcome("right", form)
            except Refused as error:
                outcome = Outcome("refused", form, str(error))
            is_lost = outcome.verdict != "right" and self.loses(plan, expected, is_ordered)
            yield Outcome("lost", form, outcome.detail) if is_lost else outcome

    def consume(self, plan: Plan) -> pa.Table | None:
        context = self.context
        read = lambda: context.create_dataframe_from_logical_plan(Consumer.from_substrait_plan(context, plan))
        return attempt(lambda: read().to_arrow_table())

    def loses(self, plan: Plan, expected: pa.Table, is_ordered: bool) -> bool:
        found = self.consume(plan)
        return found is not None and difference(expected, found, is_ordered) is not None
