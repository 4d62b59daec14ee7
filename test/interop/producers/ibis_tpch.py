"""The TPC-H queries as Ibis expressions. Each function takes the tables as attributes of `t`.

ibis-substrait writes no cross join, anti join or decimal literal, and drops a selection that directly follows a join.
The queries do without these.
"""

from datetime import date

import ibis
from ibis import _

# Ibis declares a product with the scale of its operands, which would round each one to cents.
price, discount, tax = (_[name].cast("decimal(30, 6)") for name in ["l_extendedprice", "l_discount", "l_tax"])
revenue = price * (1 - discount)


def within(column, start, end):
    return (column >= date.fromisoformat(start)) & (column < date.fromisoformat(end))


def join(table, *steps):
    """Joins each `(other, own key, other key)` in turn."""
    for other, own_key, other_key in steps:
        table = table.join(other, table[own_key] == other[other_key])
    return table


def beside(table, single_row):
    return join(table.mutate(own=1), (single_row.mutate(other=1), "own", "other"))


def nation_as(t, role):
    return t.nation.select(**{f"{role}_key": _.n_nationkey, f"{role}_nation": _.n_name, f"{role}_region": _.n_regionkey})


def q01(t):
    groups = t.lineitem.filter(_.l_shipdate <= date(1998, 9, 2)).group_by("l_returnflag", "l_linestatus")
    return groups.aggregate(
        quantity=_.l_quantity.sum(),
        price=_.l_extendedprice.sum(),
        discounted=revenue.sum(),
        charged=(revenue * (1 + tax)).sum(),
        mean_quantity=_.l_quantity.mean(),
        mean_price=_.l_extendedprice.mean(),
        mean_discount=_.l_discount.mean(),
        lines=_.count(),
    ).order_by("l_returnflag", "l_linestatus")


def q02(t):
    offers = join(
        t.partsupp,
        (t.supplier, "ps_suppkey", "s_suppkey"),
        (t.nation, "s_nationkey", "n_nationkey"),
        (t.region, "n_regionkey", "r_regionkey"),
    ).filter(_.r_name == "EUROPE")
    lowest = offers.group_by(lowest_part=_.ps_partkey).aggregate(lowest_cost=_.ps_supplycost.min())
    return (
        join(offers, (t.part, "ps_partkey", "p_partkey"), (lowest, "ps_partkey", "lowest_part"))
        .filter(_.p_size == 15, _.p_type.like("%BRASS"), _.ps_supplycost == _.lowest_cost)
        .select("s_acctbal", "s_name", "n_name", "p_partkey", "p_mfgr", "s_address", "s_phone", "s_comment")
        .order_by(ibis.desc("s_acctbal"), "n_name", "s_name", "p_partkey")
        .limit(100)
    )


def q03(t):
    day = date(1995, 3, 15)
    return (
        join(t.customer, (t.orders, "c_custkey", "o_custkey"), (t.lineitem, "o_orderkey", "l_orderkey"))
        .filter(_.c_mktsegment == "BUILDING", _.o_orderdate < day, _.l_shipdate > day)
        .group_by("l_orderkey", "o_orderdate", "o_shippriority")
        .aggregate(revenue=revenue.sum())
        .select("l_orderkey", "revenue", "o_orderdate", "o_shippriority")
        .order_by(ibis.desc("revenue"), "o_orderdate")
        .limit(10)
    )


def q04(t):
    late = t.lineitem.filter(_.l_commitdate < _.l_receiptdate)
    return (
        t.orders.semi_join(late, t.orders.o_orderkey == late.l_orderkey)
        .filter(within(_.o_orderdate, "1993-07-01", "1993-10-01"))
        .group_by("o_orderpriority")
        .aggregate(orders=_.count())
        .order_by("o_orderpriority")
    )


def q05(t):
    sales = join(
        t.customer,
        (t.orders, "c_custkey", "o_custkey"),
        (t.lineitem, "o_orderkey", "l_orderkey"),
        (t.supplier, "l_suppkey", "s_suppkey"),
        (t.nation, "s_nationkey", "n_nationkey"),
        (t.region, "n_regionkey", "r_regionkey"),
    )
    return (
        sales.filter(_.c_nationkey == _.s_nationkey, _.r_name == "ASIA", within(_.o_orderdate, "1994-01-01", "1995-01-01"))
        .group_by("n_name")
        .aggregate(revenue=revenue.sum())
        .order_by(ibis.desc("revenue"))
    )


def q06(t):
    return t.lineitem.filter(
        within(_.l_shipdate, "1994-01-01", "1995-01-01"), _.l_discount.between(0.05, 0.07), _.l_quantity < 24
    ).aggregate(revenue=(price * discount).sum())


def sales_between_nations(t):
    return join(
        t.lineitem,
        (t.supplier, "l_suppkey", "s_suppkey"),
        (t.orders, "l_orderkey", "o_orderkey"),
        (t.customer, "o_custkey", "c_custkey"),
        (nation_as(t, "seller"), "s_nationkey", "seller_key"),
        (nation_as(t, "buyer"), "c_nationkey", "buyer_key"),
    )


def q07(t):
    def route(seller, buyer):
        return (_.seller_nation == seller) & (_.buyer_nation == buyer)

    return (
        sales_between_nations(t)
        .filter(route("FRANCE", "GERMANY") | route("GERMANY", "FRANCE"), within(_.l_shipdate, "1995-01-01", "1997-01-01"))
        .group_by("seller_nation", "buyer_nation", year=_.l_shipdate.year())
        .aggregate(revenue=revenue.sum())
        .order_by("seller_nation", "buyer_nation", "year")
    )


def q08(t):
    return (
        join(sales_between_nations(t), (t.part, "l_partkey", "p_partkey"), (t.region, "buyer_region", "r_regionkey"))
        .filter(_.r_name == "AMERICA", _.p_type == "ECONOMY ANODIZED STEEL", within(_.o_orderdate, "1995-01-01", "1997-01-01"))
        .group_by(year=_.o_orderdate.year())
        .aggregate(brazil=(_.seller_nation == "BRAZIL").ifelse(revenue, 0).sum(), world=revenue.sum())
        .select("year", share=_.brazil / _.world)
        .order_by("year")
    )


def q09(t):
    lines = join(
        t.lineitem,
        (t.supplier, "l_suppkey", "s_suppkey"),
        (t.part, "l_partkey", "p_partkey"),
        (t.partsupp, "l_partkey", "ps_partkey"),
        (t.orders, "l_orderkey", "o_orderkey"),
        (t.nation, "s_nationkey", "n_nationkey"),
    )
    return (
        lines.filter(_.ps_suppkey == _.l_suppkey, _.p_name.like("%green%"))
        .group_by("n_name", year=_.o_orderdate.year())
        .aggregate(profit=(revenue - (_.ps_supplycost * _.l_quantity).cast("decimal(30, 6)")).sum())
        .order_by("n_name", ibis.desc("year"))
    )


def q10(t):
    lines = join(
        t.customer,
        (t.orders, "c_custkey", "o_custkey"),
        (t.lineitem, "o_orderkey", "l_orderkey"),
        (t.nation, "c_nationkey", "n_nationkey"),
    )
    details = ["c_acctbal", "n_name", "c_address", "c_phone", "c_comment"]
    return (
        lines.filter(_.l_returnflag == "R", within(_.o_orderdate, "1993-10-01", "1994-01-01"))
        .group_by("c_custkey", "c_name", *details)
        .aggregate(revenue=revenue.sum())
        .select("c_custkey", "c_name", "revenue", *details)
        .order_by(ibis.desc("revenue"))
        .limit(20)
    )


def q11(t):
    stock = join(t.partsupp, (t.supplier, "ps_suppkey", "s_suppkey"), (t.nation, "s_nationkey", "n_nationkey"))
    stock = stock.filter(_.n_name == "GERMANY")
    worth = (_.ps_supplycost * _.ps_availqty).sum()
    return (
        beside(stock.group_by("ps_partkey").aggregate(worth=worth), stock.aggregate(total=worth))
        .filter(_.worth * 10000 > _.total)
        .select("ps_partkey", "worth")
        .order_by(ibis.desc("worth"))
    )


def q12(t):
    urgent = _.o_orderpriority.isin(["1-URGENT", "2-HIGH"])
    return (
        join(t.orders, (t.lineitem, "o_orderkey", "l_orderkey"))
        .filter(
            _.l_shipmode.isin(["MAIL", "SHIP"]),
            _.l_commitdate < _.l_receiptdate,
            _.l_shipdate < _.l_commitdate,
            within(_.l_receiptdate, "1994-01-01", "1995-01-01"),
        )
        .group_by("l_shipmode")
        .aggregate(high=urgent.ifelse(1, 0).sum(), low=urgent.ifelse(0, 1).sum())
        .order_by("l_shipmode")
    )


def q13(t):
    ordinary = [t.customer.c_custkey == t.orders.o_custkey, ~t.orders.o_comment.like("%special%requests%")]
    return (
        t.customer.left_join(t.orders, ordinary)
        .group_by("c_custkey")
        .aggregate(orders=_.o_orderkey.count())
        .group_by("orders")
        .aggregate(customers=_.count())
        .order_by(ibis.desc("customers"), ibis.desc("orders"))
    )


def q14(t):
    return (
        join(t.lineitem, (t.part, "l_partkey", "p_partkey"))
        .filter(within(_.l_shipdate, "1995-09-01", "1995-10-01"))
        .aggregate(promoted=_.p_type.like("PROMO%").ifelse(revenue, 0).sum(), total=revenue.sum())
        .select(percent=100 * _.promoted / _.total)
    )


def q15(t):
    lines = t.lineitem.filter(within(_.l_shipdate, "1996-01-01", "1996-04-01"))
    sales = lines.group_by("l_suppkey").aggregate(revenue=revenue.sum())
    return (
        join(t.supplier, (sales, "s_suppkey", "l_suppkey"), (sales.aggregate(best=_.revenue.max()), "revenue", "best"))
        .order_by("s_suppkey")
        .select("s_suppkey", "s_name", "s_address", "s_phone", "revenue")
    )


def q16(t):
    blamed = t.supplier.filter(_.s_comment.like("%Customer%Complaints%"))
    return (
        join(t.partsupp, (t.part, "ps_partkey", "p_partkey"))
        .filter(
            _.p_brand != "Brand#45",
            ~_.p_type.like("MEDIUM POLISHED%"),
            _.p_size.isin([49, 14, 23, 45, 19, 3, 36, 9]),
            ~_.ps_suppkey.isin(blamed.s_suppkey),
        )
        .group_by("p_brand", "p_type", "p_size", "ps_suppkey")
        .aggregate(offers=_.count())
        .group_by("p_brand", "p_type", "p_size")
        .aggregate(suppliers=_.count())
        .order_by(ibis.desc("suppliers"), "p_brand", "p_type", "p_size")
    )


def q17(t):
    usual = t.lineitem.group_by(usual_part=_.l_partkey).aggregate(total=_.l_quantity.sum(), lines=_.count())
    return (
        join(t.lineitem, (t.part, "l_partkey", "p_partkey"), (usual, "l_partkey", "usual_part"))
        .filter(_.p_brand == "Brand#23", _.p_container == "MED BOX", _.l_quantity * 5 * _.lines < _.total)
        .aggregate(lost=_.l_extendedprice.sum())
        .select(yearly=_.lost / 7.0)
    )


def q18(t):
    large = t.lineitem.group_by("l_orderkey").aggregate(quantity=_.l_quantity.sum()).filter(_.quantity > 300)
    return (
        join(t.customer, (t.orders, "c_custkey", "o_custkey"), (t.lineitem, "o_orderkey", "l_orderkey"))
        .filter(_.o_orderkey.isin(large.l_orderkey))
        .group_by("c_name", "c_custkey", "o_orderkey", "o_orderdate", "o_totalprice")
        .aggregate(quantity=_.l_quantity.sum())
        .order_by(ibis.desc("o_totalprice"), "o_orderdate")
        .limit(100)
    )


def q19(t):
    def kind(brand, size_name, containers, quantity, size):
        return (
            (_.p_brand == f"Brand#{brand}")
            & _.p_container.isin([f"{size_name} {container}" for container in containers])
            & _.l_quantity.between(quantity, quantity + 10)
            & _.p_size.between(1, size)
        )

    return (
        join(t.lineitem, (t.part, "l_partkey", "p_partkey"))
        .filter(
            _.l_shipmode.isin(["AIR", "AIR REG"]),
            _.l_shipinstruct == "DELIVER IN PERSON",
            kind(12, "SM", ["CASE", "BOX", "PACK", "PKG"], 1, 5)
            | kind(23, "MED", ["BAG", "BOX", "PACK", "PKG"], 10, 10)
            | kind(34, "LG", ["CASE", "BOX", "PACK", "PKG"], 20, 15),
        )
        .aggregate(revenue=revenue.sum())
    )


def q20(t):
    lines = t.lineitem.filter(within(_.l_shipdate, "1994-01-01", "1995-01-01"))
    shipped = lines.group_by("l_partkey", "l_suppkey").aggregate(quantity=_.l_quantity.sum())
    surplus = join(t.partsupp, (shipped, "ps_partkey", "l_partkey")).filter(
        _.ps_suppkey == _.l_suppkey,
        _.ps_partkey.isin(t.part.filter(_.p_name.like("forest%")).p_partkey),
        _.ps_availqty * 2 > _.quantity,
    )
    return (
        join(t.supplier, (t.nation, "s_nationkey", "n_nationkey"))
        .filter(_.n_name == "CANADA", _.s_suppkey.isin(surplus.ps_suppkey))
        .select("s_name", "s_address")
        .order_by("s_name")
    )


def q21(t):
    def orders_of(lines, keep):
        suppliers = lines.group_by("l_orderkey").aggregate(lowest=_.l_suppkey.min(), highest=_.l_suppkey.max())
        return suppliers.filter(keep).l_orderkey

    late = t.lineitem.filter(_.l_receiptdate > _.l_commitdate)
    alone = late.filter(
        _.l_orderkey.isin(orders_of(t.lineitem, _.lowest != _.highest)),
        _.l_orderkey.isin(orders_of(late, _.lowest == _.highest)),
    )
    lines = join(
        alone,
        (t.supplier, "l_suppkey", "s_suppkey"),
        (t.orders, "l_orderkey", "o_orderkey"),
        (t.nation, "s_nationkey", "n_nationkey"),
    )
    return (
        lines.filter(_.o_orderstatus == "F", _.n_name == "SAUDI ARABIA")
        .group_by("s_name")
        .aggregate(waits=_.count())
        .order_by(ibis.desc("waits"), "s_name")
        .limit(100)
    )


def q22(t):
    customers = t.customer.mutate(code=_.c_phone.substr(0, 2)).filter(_.code.isin(["13", "31", "23", "29", "30", "18", "17"]))
    usual = customers.filter(_.c_acctbal > 0).aggregate(total=_.c_acctbal.sum(), accounts=_.count())
    return (
        beside(customers.filter(~_.c_custkey.isin(t.orders.o_custkey)), usual)
        .filter(_.c_acctbal * _.accounts > _.total)
        .group_by("code")
        .aggregate(customers=_.count(), balance=_.c_acctbal.sum())
        .order_by("code")
    )
