"""Small tables with few distinct values, so that keys meet, repeat and are null."""

from datetime import date, datetime
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import Literal

import pyarrow as pa
import pyarrow.parquet as pq

Kind = Literal["int", "float", "decimal", "text", "bool", "date", "timestamp"]

# Floats are multiples of a quarter, so their sums do not depend on the order of rows.
COLUMNS: dict[str, tuple[Kind, pa.DataType, list[object]]] = {
    "k": ("int", pa.int64(), [-1, 0, 1, 2, 3]),
    "j": ("int", pa.int32(), [0, 1, 2, 5]),
    "f": ("float", pa.float64(), [-1.5, -0.0, 0.0, 0.25, 1.0, 2.0, float("nan")]),
    "m": ("decimal", pa.decimal128(8, 2), [Decimal(text) for text in ("-2.50", "0.00", "1.00", "1.25", "19.99")]),
    "s": ("text", pa.string(), ["", "a", "A", "ab", "b_", "é", "a text of more than twelve bytes"]),
    "c": ("text", pa.dictionary(pa.int32(), pa.string()), ["a", "b", "ab"]),
    "b": ("bool", pa.bool_(), [False, True]),
    "d": ("date", pa.date32(), [date(1969, 12, 31), date(2024, 1, 31), date(2024, 2, 1), date(2024, 2, 29)]),
    "ts": ("timestamp", pa.timestamp("us"), [datetime(1969, 12, 31, 23, 59), datetime(2024, 2, 1), datetime(2024, 2, 1, 12)]),
}

# The least and the most rows, and the share of nulls. A table with none declares its columns required.
SHAPES = {"t": (8, 16, 0.2), "u": (5, 10, 0.3), "v": (3, 8, 0.0), "w": (0, 2, 0.5)}


def write_tables(random: Random, folder: Path) -> dict[str, Path]:
    paths = {name: folder / f"{name}.parquet" for name in SHAPES}
    for name, (least, most, null_share) in SHAPES.items():
        rows = range(random.randint(least, most))
        fields, arrays = [pa.field("id", pa.int64(), nullable=False)], [pa.array(rows, pa.int64())]
        for column, (_, arrow_type, values) in COLUMNS.items():
            fields.append(pa.field(column, arrow_type, nullable=null_share > 0))
            cells = [None if random.random() < null_share else random.choice(values) for _ in rows]
            arrays.append(pa.array(cells, arrow_type))
        # Statistics leave out NaN. DataFusion trusts them, and then skips or replaces it.
        described = [field.name for field in fields if not pa.types.is_floating(field.type)]
        pq.write_table(pa.Table.from_arrays(arrays, schema=pa.schema(fields)), paths[name], write_statistics=described)
    return paths
