"""Answers python-peer.js, a line of JSON for a line: first the setup, then one query each."""

import base64
import json
import sys
import time

import pyarrow as pa


def serve(open_peer, version, queries=None):
    """`open_peer(files, loaded, threads)` returns a function from a query's name and SQL to an Arrow table."""
    setup = json.loads(sys.stdin.readline())
    pa.set_cpu_count(setup["threads"])
    pa.set_io_thread_count(setup["threads"])
    run = open_peer(**setup)
    reply(version=version, queries=queries)
    for line in sys.stdin:
        query = json.loads(line)
        try:
            start = time.perf_counter()
            table = run(**query)
            ms = (time.perf_counter() - start) * 1000
            reply(ms=ms, table=encode(table))
        except Exception as error:
            reply(error=f"{type(error).__name__}: {error}")


def reply(**fields):
    print(json.dumps(fields), flush=True)


def without_views(schema):
    return pa.schema([f.with_type(pa.string()) if f.type == pa.string_view() else f for f in schema])


def encode(table):
    # Arrow for JavaScript reads no string views.
    table = table.cast(without_views(table.schema))
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return base64.b64encode(sink.getvalue()).decode()
