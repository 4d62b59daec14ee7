"""Seeded Arrow tables of any type and depth, and the type that each must come back with."""

from decimal import Decimal
from random import Random

import pyarrow as pa

UNITS = ["s", "ms", "us", "ns"]
ZONES = [None, "UTC", "Europe/Berlin", "America/St_Johns", "+05:30"]
WORDS = ["", "rye", "oat", "mill 水車 🌊"]


def leaf_type(random: Random) -> pa.DataType:
    digits = random.randint(1, 38)
    return random.choice(
        [
            *[pa.null(), pa.bool_(), pa.int8(), pa.int16(), pa.int32(), pa.int64(), pa.float32(), pa.float64()],
            *[pa.uint8(), pa.uint16(), pa.uint32(), pa.uint64(), pa.decimal128(digits, random.randint(0, digits))],
            *[pa.string(), pa.large_string(), pa.binary(), pa.large_binary(), pa.binary(3)],
            *[pa.date32(), pa.date64(), pa.time32("s"), pa.time32("ms"), pa.time64("us"), pa.time64("ns")],
            *[pa.timestamp(random.choice(UNITS), random.choice(ZONES)) for _ in range(5)],
            *[pa.duration(unit) for unit in UNITS],
            *[pa.dictionary(pa.int16(), pa.string()), pa.bool8(), pa.uuid(), pa.json_()],
            *[pa.fixed_shape_tensor(pa.float32(), [2, 2]), pa.opaque(pa.int64(), "money", "bank")],
        ]
    )


def any_type(random: Random, depth: int) -> pa.DataType:
    shape = random.choice(["leaf", "leaf", "list", "large", "fixed", "struct", "struct", "map"]) if depth else "leaf"
    if shape == "leaf":
        return leaf_type(random)
    if shape == "struct":
        return pa.struct([(f"f{i}", any_type(random, depth - 1)) for i in range(random.randint(1, 3))])
    inner = any_type(random, depth - 1)
    if shape == "map":
        return pa.map_(random.choice([pa.string(), pa.int32()]), inner)
    return {"list": pa.list_(inner), "large": pa.large_list(inner), "fixed": pa.list_(inner, 2)}[shape]


def leaf_value(random: Random, kind: pa.DataType) -> object:
    types = pa.types
    if types.is_boolean(kind):
        return random.random() < 0.5
    if types.is_integer(kind):
        low = -(2 ** (kind.bit_width - 1)) if types.is_signed_integer(kind) else 0
        high = low + 2**kind.bit_width - 1
        return random.choice([low, high, 0, random.randint(low, high)])
    if types.is_floating(kind):
        return random.choice([-0.5, 2.0**100, float("inf"), random.randint(-99, 99) / 8])
    if types.is_decimal(kind):
        return Decimal(f"{random.randint(1 - 10**kind.precision, 10**kind.precision - 1)}e-{kind.scale}")
    if types.is_fixed_size_binary(kind):
        return random.randbytes(kind.byte_width)
    if types.is_date(kind):
        return random.randint(-200_000, 200_000) * (86_400_000 if types.is_date64(kind) else 1)
    if types.is_temporal(kind):
        second = 1000 ** UNITS.index(kind.unit)
        return random.randrange(86_400 * second) if types.is_time(kind) else random.randint(-(2**31) * second, 2**32 * second)
    word = random.choice(WORDS)
    return word.encode() if types.is_binary(kind) or types.is_large_binary(kind) else word


def any_array(random: Random, kind: pa.DataType, length: int) -> pa.Array:
    types = pa.types
    absent = [random.random() < 0.2 for _ in range(length)]
    mask = pa.array(absent, pa.bool_())
    if types.is_null(kind):
        return pa.nulls(length)
    if kind == pa.json_():
        return pa.array([None if gone else '{"a": [1]}' for gone in absent], kind)
    if isinstance(kind, pa.BaseExtensionType):
        return pa.ExtensionArray.from_storage(kind, any_array(random, kind.storage_type, length))
    if types.is_dictionary(kind):
        return any_array(random, kind.value_type, length).cast(kind)
    if types.is_struct(kind):
        return pa.StructArray.from_arrays([any_array(random, f.type, length) for f in kind], fields=list(kind), mask=mask)
    if types.is_fixed_size_list(kind):
        values = any_array(random, kind.value_type, length * kind.list_size)
        return pa.FixedSizeListArray.from_arrays(values, type=kind, mask=mask)
    if not types.is_nested(kind):
        return pa.array([None if gone else leaf_value(random, kind) for gone in absent], kind)
    offsets = [0]
    for gone in absent:
        offsets.append(offsets[-1] + (0 if gone else random.randint(0, 3)))
    if types.is_map(kind):
        keys = pa.array(range(offsets[-1]), pa.int32()).cast(kind.key_type)
        return pa.MapArray.from_arrays(offsets, keys, any_array(random, kind.item_type, offsets[-1]), mask=mask)
    lists = pa.LargeListArray if types.is_large_list(kind) else pa.ListArray
    return lists.from_arrays(offsets, any_array(random, kind.value_type, offsets[-1]), mask=mask)


def any_table(random: Random) -> pa.Table:
    length = random.choice([1, 7, 60])
    return pa.table({f"c{i}": any_array(random, any_type(random, 3), length) for i in range(random.randint(1, 4))})


def described(kind: pa.DataType) -> object:
    """The type, apart from the encodings of text, bytes, lists, dates and booleans, which the engine does not keep."""
    types = pa.types
    if isinstance(kind, pa.BaseExtensionType):
        own = [getattr(kind, name, None) for name in ("shape", "type_name", "vendor_name")]
        return "bool" if kind == pa.bool8() else [kind.extension_name, own, described(kind.storage_type)]
    if types.is_dictionary(kind):
        return described(kind.value_type)
    if types.is_struct(kind):
        return [(field.name, described(field.type)) for field in kind]
    if types.is_map(kind):
        return {"key": described(kind.key_type), "value": described(kind.item_type)}
    if types.is_nested(kind):
        return {"list": described(kind.value_type), "size": getattr(kind, "list_size", None)}
    return "date" if types.is_date(kind) else str(kind).removeprefix("large_").removesuffix("_view")


def values(array: pa.Array) -> list:
    """Times are counts of nanoseconds or days, which lose nothing."""
    kind, types = array.type, pa.types
    if isinstance(kind, pa.BaseExtensionType):
        stored = values(array.storage)
        return [None if value is None else value != 0 for value in stored] if kind == pa.bool8() else stored
    if types.is_dictionary(kind):
        entries = values(array.dictionary)
        return [None if index is None else entries[index] for index in array.indices.to_pylist()]
    if types.is_date(kind):
        return array.cast(pa.date32()).view(pa.int32()).to_pylist()
    if types.is_temporal(kind):
        ticks = array.view(pa.int32() if kind.bit_width == 32 else pa.int64()).to_pylist()
        return [None if tick is None else tick * 1000 ** (3 - UNITS.index(kind.unit)) for tick in ticks]
    if not types.is_nested(kind):
        return array.to_pylist()
    if types.is_struct(kind):
        rows = list(zip(*(values(array.field(i)) for i in range(kind.num_fields))))
    elif types.is_fixed_size_list(kind):
        items, size = values(array.values), kind.list_size
        rows = [items[(array.offset + i) * size : (array.offset + i + 1) * size] for i in range(len(array))]
    else:
        items, offsets = values(array.values), array.offsets.to_pylist()
        rows = [items[start:end] for start, end in zip(offsets, offsets[1:])]
    return [row if is_valid else None for row, is_valid in zip(rows, array.is_valid().to_pylist())]
