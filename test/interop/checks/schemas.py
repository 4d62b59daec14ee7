"""Writes random tables with pyarrow, Polars and pandas. Then compares each with what the engine wrote in its place."""

import json
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from decimal import Decimal
from pathlib import Path
from random import Random

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from random_tables import any_table, described, values

warnings.simplefilter("ignore")
os.environ["RUST_BACKTRACE"] = "0"
request = json.load(sys.stdin)
folder = Path(request["folder"])

LATE = pd.Timestamp("2024-06-30 22:30:00.000001", tz="UTC").tz_convert("Europe/Berlin")
FRAME = pd.DataFrame({"at": [LATE, None], "took": pd.to_timedelta([-90, None], unit="s").as_unit("us")})
WIDE = [-(10**37), 5, None]
NANOSECONDS = pa.table({"at": pa.array([[1_700_000_000_123_456_789, None], [-1]], pa.list_(pa.timestamp("ns")))})
NEVER = pa.table({"at": pa.array([253_402_300_799_000_001, 0], pa.timestamp("us"))})

Write = Callable[[Path], object]


def int96(table: pa.Table) -> Write:
    return lambda path: pq.write_table(table, path, use_deprecated_int96_timestamps=True, store_schema=False)


def wide_integers(method: str) -> Write:
    frame = pl.DataFrame({"n": pl.Series(WIDE, dtype=pl.Int128), "l": pl.Series([[7], [], None], dtype=pl.List(pl.UInt128))})
    return lambda path: getattr(frame, method)(path)


DECIMAL = pa.decimal128(38, 0)
AS_DECIMALS = pa.table({"n": pa.array([n and Decimal(n) for n in WIDE], DECIMAL), "l": pa.array([[Decimal(7)], [], None], pa.list_(DECIMAL))})

# Files that pyarrow does not read as they were meant, with what they mean.
SPECIAL: dict[str, tuple[Write, pa.Table]] = {
    "fastparquet.parquet": (lambda path: FRAME.to_parquet(path, engine="fastparquet"), pa.Table.from_pandas(FRAME)),
    "int96-nanoseconds.parquet": (int96(NANOSECONDS), NANOSECONDS),
    "int96-never.parquet": (int96(NEVER), NEVER),
    "int128.parquet": (wide_integers("write_parquet"), AS_DECIMALS),
    "int128.arrow": (wide_integers("write_ipc"), AS_DECIMALS),
}


def attempt(action: Callable[[], object]) -> object:
    """Nothing where a peer cannot do it. Polars panics with no Exception."""
    try:
        return action()
    except (Exception, pl.exceptions.PanicException):
        return None


def read(path: Path) -> pa.Table:
    return pq.ParquetFile(path).read() if path.suffix == ".parquet" else pa.ipc.open_file(path).read_all()


def write_with_pyarrow(random: Random, table: pa.Table, path: Path) -> None:
    if path.suffix == ".arrow":
        with pa.ipc.new_file(path, table.schema) as writer:
            writer.write_table(table)
        return
    choices = {
        "compression": ["none", "snappy", "zstd"],
        "use_dictionary": [True, False],
        "data_page_version": ["1.0", "2.0"],
        "row_group_size": [5, 1000],
        "use_compliant_nested_type": [True, False],
    }
    pq.write_table(table, path, **{option: random.choice(among) for option, among in choices.items()})


def write_all() -> Iterator[str]:
    for name, (write, _) in SPECIAL.items():
        write(folder / name)
        yield name
    periods = pd.period_range("2024-01", periods=2, freq="M")
    FRAME.assign(month=periods, span=pd.interval_range(0, 2), grain=pd.Categorical(["rye", None])).to_parquet(folder / "pandas.parquet")
    yield "pandas.parquet"
    for case in range(request["count"]):
        random = Random(f"{request['seed']} {case}")
        table, suffix = any_table(random), random.choice([".parquet", ".parquet", ".arrow"])
        method = "write_parquet" if suffix == ".parquet" else "write_ipc"
        writers = {
            "pyarrow": lambda path: write_with_pyarrow(random, table, path),
            "polars": lambda path: getattr(pl.from_arrow(table), method)(path),
        }
        for writer, write in writers.items():
            path = folder / f"{writer}-{case}{suffix}"
            if attempt(lambda: (write(path), read(path).validate(full=True), True)):
                yield path.name
            else:
                path.unlink(missing_ok=True)


def differences(found: pa.Table, expected: pa.Table) -> Iterator[str]:
    if found.column_names != expected.column_names:
        yield f"the columns are {found.column_names}"
    for name, ours, theirs in zip(found.column_names, found.columns, expected.columns):
        if described(ours.type) != described(theirs.type):
            yield f"{name} is {ours.type}, not {theirs.type}"
        got, wanted = ([value for chunk in column.chunks for value in values(chunk)] for column in (ours, theirs))
        if got != wanted:
            yield f"{name} of {theirs.type} holds {str(got)[:200]}, not {str(wanted)[:200]}"


def faults_of(source: Path) -> Iterator[tuple[str, Iterator[str]]]:
    expected = SPECIAL[source.name][1] if source.name in SPECIAL else read(source)
    arrow, parquet = (folder / f"{source.name}-as-{kind}" / f"part-0.{kind}" for kind in ("arrow", "parquet"))
    yield "pyarrow, from Arrow", differences(read(arrow), expected)
    # Each reader must make of our file what it makes of pyarrow's. Parquet has no unit of seconds, for one.
    peer = folder / "peer.parquet"
    pq.write_table(read(arrow), peer)
    readers: dict[str, Callable[[Path], pa.Table]] = {
        "pyarrow": read,
        "Polars": lambda path: pl.read_parquet(path).to_arrow(),
        "DuckDB": lambda path: duckdb.read_parquet(str(path)).to_arrow_table(),
    }
    for reader, read_with in readers.items():
        theirs = attempt(lambda: read_with(peer))
        if theirs is not None:
            yield f"{reader}, from Parquet", differences(read_with(parquet), theirs)
    if source.name == "pandas.parquet":
        ours, theirs = (pd.read_parquet(path).drop(columns="grain") for path in (parquet, source))
        yield "pandas", iter([] if ours.equals(theirs) else [f"{ours.dtypes}"])


def compare_all() -> Iterator[str]:
    for source in sorted(path for path in folder.iterdir() if path.is_file()):
        try:
            yield from (f"{source.name}, {way}: {fault}" for way, faults in faults_of(source) for fault in faults)
        except (Exception, pl.exceptions.PanicException) as error:
            yield f"{source.name}: {error!r}"


json.dump(list(write_all() if request["step"] == "write" else compare_all()), sys.stdout)
