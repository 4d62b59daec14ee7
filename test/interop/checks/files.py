"""Has the command convert files that pyarrow wrote, reads its output with pyarrow, and prints what differs."""

import datetime
import json
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

request = json.load(sys.stdin)
COPIES = 500


def column(kind, *values):
    return pa.array([*values, None] * COPIES, kind)


table = pa.table(
    {
        "bool": column(pa.bool_(), True, False),
        "i8": column(pa.int8(), -128, 127),
        "i16": column(pa.int16(), -32768, 1),
        "i32": column(pa.int32(), -(2**31), 7),
        "i64": column(pa.int64(), -(2**63), 2**53 + 1),
        "u32": column(pa.uint32(), 0, 2**32 - 1),
        "u64": column(pa.uint64(), 1, 2**64 - 1),
        "f32": column(pa.float32(), -0.5, float("inf")),
        "f64": column(pa.float64(), 0.1, 5e-324),
        "small_decimal": column(pa.decimal128(9, 2), Decimal("-0.01"), Decimal("9999999.99")),
        "wide_decimal": column(pa.decimal128(38, 0), Decimal(1 - 10**38), Decimal(2**64)),
        "text": column(pa.string(), "", "mill 水車 🌊"),
        "bytes": column(pa.binary(), b"", b"\x00\xff"),
        "fixed": column(pa.binary(2), b"ab", b"\x00\x01"),
        "date": column(pa.date32(), datetime.date(1, 1, 1), datetime.date(2024, 2, 29)),
        "time": column(pa.time64("us"), 0, 86_399_999_999),
        "millis": column(pa.timestamp("ms"), -1, 1_700_000_000_123),
        "nanos": column(pa.timestamp("ns"), -1, 1_700_000_000_123_456_789),
        "instant": column(pa.timestamp("us", "UTC"), -1, 1_700_000_000_123_456),
        "list": column(pa.list_(pa.int32()), [], [1, None, 3]),
        "struct": column(pa.struct({"p": pa.int64(), "q": pa.list_(pa.string())}), {"p": 1, "q": ["a"]}, {}),
        "map": column(pa.map_(pa.string(), pa.float64()), [], [("k", 1.5), ("l", None)]),
    }
)


def ipc(open_writer, data=table, **options):
    def write(path):
        with open_writer(path, data.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
            writer.write_table(data, max_chunksize=401)

    return write


def parquet(**options):
    return lambda path: pq.write_table(table, path, row_group_size=401, **options)


def with_text_as(kind):
    return table.set_column(table.column_names.index("text"), "text", table["text"].cast(kind))


INPUTS = {
    "plain.arrow": ipc(pa.ipc.new_file),
    "lz4.feather": ipc(pa.ipc.new_file, compression="lz4"),
    "zstd.arrows": ipc(pa.ipc.new_stream, compression="zstd"),
    "large.arrow": ipc(pa.ipc.new_file, with_text_as(pa.large_string())),
    "view.arrow": ipc(pa.ipc.new_file, with_text_as(pa.string_view())),
    "dictionary.arrows": ipc(pa.ipc.new_stream, with_text_as(pa.dictionary(pa.int8(), pa.string()))),
    "snappy.parquet": parquet(),
    "zstd-v2.parquet": parquet(compression="zstd", data_page_version="2.0", write_page_checksum=True),
    "gzip-plain.parquet": parquet(compression="gzip", use_dictionary=False, store_decimal_as_integer=True),
}
OUTPUTS = {
    "out.arrow": lambda path: pa.ipc.open_file(path).read_all(),
    "out.arrows": lambda path: pa.ipc.open_stream(path).read_all(),
    "out.parquet": pq.read_table,
}
PLAN = {
    "relations": [
        {"root": {"input": {"read": {"namedTable": {"names": ["t"]}, "baseSchema": {"names": table.column_names}}}}}
    ]
}
PLAN["relations"][0]["root"]["names"] = table.column_names


def fault_of(source, target):
    command = [*request["command"], "run", "-", "--table", f"t={source}", "--output", target, "--threads", "1"]
    outcome = subprocess.run(command, input=json.dumps(PLAN), text=True, capture_output=True)
    if outcome.returncode != 0:
        return outcome.stderr
    result = OUTPUTS[target.name](target)
    result.validate(full=True)
    wrong = [name for name in table.column_names if not result[name].equals(table[name])]
    return ", ".join(f"{name} ({result[name].type}) differs" for name in wrong)


with tempfile.TemporaryDirectory() as folder:
    for name, write in INPUTS.items():
        write(Path(folder, name))
    pairs = [(name, "out.arrow") for name in INPUTS] + [("plain.arrow", name) for name in list(OUTPUTS)[1:]]
    faults = {f"{a} to {b}": fault_of(Path(folder, a), Path(folder, b)) for a, b in pairs}
json.dump(faults, sys.stdout)
