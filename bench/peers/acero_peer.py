"""Acero on four queries. It has no optimizer, so these push filters down, drop columns and build on the smaller side."""

from datetime import date, timedelta
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.dataset as ds
from pyarrow import acero
from pyarrow.acero import Declaration
from pyarrow.compute import field

from serve import serve, without_views

ONE = pc.scalar(Decimal(1))
DISCOUNTED = field("l_extendedprice") * (ONE - field("l_discount"))


def q01(read):
    keys = ["l_returnflag", "l_linestatus"]
    measures = ["l_quantity", "l_extendedprice", "l_discount"]
    shipped = field("l_shipdate") <= date(1998, 12, 1) - timedelta(days=120)
    # Without the cast, the product would need more than 38 digits.
    charge = DISCOUNTED.cast(pa.decimal128(21, 4), safe=False) * (ONE + field("l_tax"))
    return chain(
        read("lineitem", [*keys, *measures, "l_tax"], ["l_shipdate"], shipped),
        project(*keys, *measures, discounted=DISCOUNTED, charge=charge),
        aggregate(
            keys,
            sum_qty=("l_quantity", "hash_sum"),
            sum_base_price=("l_extendedprice", "hash_sum"),
            sum_disc_price=("discounted", "hash_sum"),
            sum_charge=("charge", "hash_sum"),
            avg_qty=("l_quantity", "hash_mean"),
            avg_price=("l_extendedprice", "hash_mean"),
            avg_disc=("l_discount", "hash_mean"),
            count_order=([], "hash_count_all"),
        ),
        order_by(*[(key, "ascending") for key in keys]),
    ).to_table


def q03(read):
    day = date(1995, 3, 15)
    kept = ["o_orderdate", "o_shippriority"]
    customer = read("customer", ["c_custkey"], ["c_mktsegment"], field("c_mktsegment") == "BUILDING")
    orders = read("orders", ["o_orderkey", "o_custkey", *kept], [], field("o_orderdate") < day)
    lineitem = read("lineitem", ["l_orderkey", "l_extendedprice", "l_discount"], ["l_shipdate"], field("l_shipdate") > day)
    open_orders = join(orders, customer, "o_custkey", "c_custkey", ["o_orderkey", *kept], [])
    plan = chain(
        join(lineitem, open_orders, "l_orderkey", "o_orderkey", ["l_orderkey", "l_extendedprice", "l_discount"], kept),
        project("l_orderkey", *kept, discounted=DISCOUNTED),
        aggregate(["l_orderkey", *kept], revenue=("discounted", "hash_sum")),
        project("l_orderkey", "revenue", *kept),
        order_by(("revenue", "descending"), ("o_orderdate", "ascending")),
    )
    # pyarrow has no options for the fetch node.
    return lambda use_threads: plan.to_table(use_threads).slice(0, 10)


def q06(read):
    discount = field("l_discount")
    wanted = (
        in_1994("l_shipdate")
        & (discount >= money("0.05"))
        & (discount <= money("0.07"))
        & (field("l_quantity") < money("24"))
    )
    return chain(
        read("lineitem", ["l_extendedprice", "l_discount"], ["l_shipdate", "l_quantity"], wanted),
        project(saved=field("l_extendedprice") * discount),
        aggregate([], revenue=("saved", "sum")),
    ).to_table


def q12(read):
    late = (
        field("l_shipmode").isin(["MAIL", "SHIP"])
        & (field("l_commitdate") < field("l_receiptdate"))
        & (field("l_shipdate") < field("l_commitdate"))
        & in_1994("l_receiptdate")
    )
    lineitem = read("lineitem", ["l_orderkey", "l_shipmode"], ["l_commitdate", "l_receiptdate", "l_shipdate"], late)
    orders = read("orders", ["o_orderkey", "o_orderpriority"])
    urgent = field("o_orderpriority").isin(["1-URGENT", "2-HIGH"])
    return chain(
        join(orders, lineitem, "o_orderkey", "l_orderkey", ["o_orderpriority"], ["l_shipmode"]),
        project("l_shipmode", high=urgent, low=~urgent),
        aggregate(["l_shipmode"], high_line_count=("high", "hash_sum"), low_line_count=("low", "hash_sum")),
        order_by(("l_shipmode", "ascending")),
    ).to_table


def in_1994(name):
    return (field(name) >= date(1994, 1, 1)) & (field(name) < date(1995, 1, 1))


def money(text):
    """A literal of the columns' own type, so that no column is cast to meet it."""
    return pa.scalar(Decimal(text), pa.decimal128(15, 2))


def chain(*nodes):
    return Declaration.from_sequence(nodes)


def project(*kept, **computed):
    expressions = [*map(field, kept), *computed.values()]
    return Declaration("project", acero.ProjectNodeOptions(expressions, [*kept, *computed]))


def aggregate(keys, **measures):
    specs = [(target, function, None, name) for name, (target, function) in measures.items()]
    return Declaration("aggregate", acero.AggregateNodeOptions(specs, keys))


def order_by(*keys):
    return Declaration("order_by", acero.OrderByNodeOptions(keys))


def join(probe, build, probe_key, build_key, probe_output, build_output):
    options = acero.HashJoinNodeOptions("inner", probe_key, build_key, probe_output, build_output)
    return Declaration("hashjoin", options, [probe, build])


def open_peer(files, loaded, threads):
    # The files ask for string views, which Acero can neither compare nor filter.
    sources = {name: ds.dataset(path, without_views(ds.dataset(path).schema)) for name, path in files.items()}
    if loaded:
        sources = {name: dataset.to_table() for name, dataset in sources.items()}

    def read(name, kept, only_tested=(), condition=None):
        columns = [*kept, *only_tested]
        if loaded:
            source = Declaration("table_source", acero.TableSourceNodeOptions(sources[name].select(columns)))
        else:
            # No filter here: testing it against a file's statistics would meet the string views.
            source = Declaration("scan", acero.ScanNodeOptions(sources[name], columns=columns))
        if condition is None:
            return chain(source, project(*kept))
        # Projecting first spares the filter the scan's unread columns.
        return chain(source, project(*columns), Declaration("filter", acero.FilterNodeOptions(condition)), project(*kept))

    return lambda name, sql: QUERIES[name](read)(use_threads=threads > 1)


QUERIES = {query.__name__: query for query in (q01, q03, q06, q12)}
serve(open_peer, pa.__version__, list(QUERIES))
