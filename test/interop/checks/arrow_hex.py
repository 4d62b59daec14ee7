import pyarrow as pa


def to_hex(table):
    """The table as an Arrow IPC stream, in hexadecimal."""
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return sink.getvalue().hex().decode()
