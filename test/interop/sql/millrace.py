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

    def run(self, *message: bytes) -> pa.Table:
        """Of a plan, or of an extended expression and an Arrow stream."""
        return pa.ipc.open_stream(base64.b64decode(self.ask("run", *message)["arrow"])).read_all()

    def ambiguities(self, plan: bytes) -> set[str]:
        """The names of what `check` says that the producer may have left out."""
        return set(self.ask("check", plan)["ambiguities"])

    def ask(self, command: str, *message: bytes) -> dict[str, str | list[str]]:
        print(command, *(base64.b64encode(part).decode() for part in message), file=self.process.stdin, flush=True)
        answer = json.loads(self.process.stdout.readline())
        if "error" in answer:
            raise Refused(answer["error"])
        return answer

    def __enter__(self) -> "Millrace":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()
