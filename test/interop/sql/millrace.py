"""The built engine, in a process of its own."""

import base64
import json
import subprocess
from pathlib import Path

import pyarrow as pa


class Refused(Exception):
    """The engine's error, as `code: message`."""


class Millrace:
    def __init__(self, tables: dict[str, Path]) -> None:
        command = ["node", str(Path(__file__).with_name("run-plans.js")), *(f"{n}={p}" for n, p in tables.items())]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def run(self, plan: bytes) -> pa.Table:
        return pa.ipc.open_stream(base64.b64decode(self.ask("run", plan)["arrow"])).read_all()

    def ambiguities(self, plan: bytes) -> set[str]:
        """The names of what `check` says that the producer may have left out."""
        return set(self.ask("check", plan)["ambiguities"])

    def ask(self, command: str, plan: bytes) -> dict[str, str | list[str]]:
        print(command, base64.b64encode(plan).decode(), file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline())
        if "error" in answer:
            raise Refused(answer["error"])
        return answer

    def __enter__(self) -> "Millrace":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()
