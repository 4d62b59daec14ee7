"""Reads tables and a producer's cases as JSON, runs each plan, and prints a verdict on each."""

import base64
import json
import re
import sys

import pyarrow as pa

from millrace import Millrace, Refused
from rows import difference


def table_of(stream: str) -> pa.Table:
    return pa.ipc.open_stream(base64.b64decode(stream)).read_all()


def judge(engine: Millrace, case: dict[str, str]) -> dict[str, object]:
    if not case.get("answer"):
        return {"verdict": "unanswered", "detail": case.get("reason", "")}
    if not case.get("plan"):
        return {"verdict": "unwritten", "detail": case.get("reason", "")}
    try:
        found = engine.run(base64.b64decode(case["plan"]))
    except Refused as error:
        return {"verdict": "refused", "detail": str(error)}
    is_ordered = re.search(r"order by [^()]*$", case["sql"], re.IGNORECASE) is not None
    fault = difference(table_of(case["answer"]), found, is_ordered)
    if fault is None:
        return {"verdict": "right", "detail": ""}
    amended = case.get("amendedAnswer")
    is_right = bool(amended) and difference(table_of(amended), found, is_ordered) is None
    return {"verdict": "different", "detail": fault, "isRightAsAmended": is_right}


request = json.load(sys.stdin)
with Millrace(request["tables"]) as millrace:
    json.dump([judge(millrace, case) for case in request["cases"]], sys.stdout)
