import pyarrow as pa

TABLE = pa.table({"x": pa.array([0.5, -2.5, 1e300, float("nan"), None])})

CALLS = {"cot": ["$f({x|id})"]}
