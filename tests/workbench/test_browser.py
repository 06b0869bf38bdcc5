"""The workbench as a user meets it, in headless Chromium."""

import base64
import os
import re
import shutil
import threading

import openpyxl
import pytest
import uvicorn
from playwright.sync_api import expect, sync_playwright

import keelbook
from keelbook.workbench.app import create_app
from keelbook.workbench.server import listen
from support import TANKER

FLAGS = "gpu quic background-networking component-update sync"
PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def address():
    server = uvicorn.Server(uvicorn.Config(create_app(TANKER), log_level="warning"))
    with listen(0) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        server.should_exit = True
        thread.join()


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        give_up = pytest.fail if os.environ.get("KEELBOOK_NO_SKIP") == "1" else pytest.skip
        give_up("Chromium is not installed: there is no chromium on PATH")
    with sync_playwright() as playwright:
        flags = [f"--disable-{flag}" for flag in FLAGS.split()]
        with playwright.chromium.launch(executable_path=path, args=flags) as browser:
            yield browser


@pytest.fixture
def page(browser, address):
    """A script's error, a breach of the policy or a request elsewhere fails the test."""
    faults = []
    with browser.new_context(base_url=address, locale="en-GB", reduced_motion="reduce") as context:
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        page.on("request", lambda r: address[:-1] in r.url or faults.append(r.url))
        page.on("dialog", lambda dialog: dialog.accept())
        yield page
    assert faults == []


def field(page, key):
    return page.locator(f'[id="field/{key}"]')


def settled(page, state):
    expect(page.locator("#verdict")).to_have_attribute("data-state", state)


def download(page, name, folder):
    with page.expect_download() as waited:
        page.locator("#download").get_by_role("button", name=name).first.press("Enter")
    return shutil.copy(waited.value.path(), folder / waited.value.suggested_filename)


def test_the_library_offers_jobs_and_folds_their_parts_away(page):
    page.goto("/#start")
    library = page.locator("#library")
    library.locator("summary", has_text="Subsea pipelines").click()
    expect(library.locator('[data-id="pipeline.wall"]')).to_contain_text("R 412-81")
    parts = library.locator("details[open] > details")
    expect(parts.locator("button").first).to_be_hidden()
    parts.locator("summary").click()
    expect(parts.locator("button").first).to_be_visible()


def test_from_a_search_to_a_verified_book_by_keyboard(page, tmp_path):
    page.goto("/#start")
    page.keyboard.type("требуемого индекса деления")
    page.locator('[data-id="subdivision.required_index"]').press("Enter")
    settled(page, "missing")
    expect(field(page, "0/edition")).to_have_value("2024")
    field(page, "0/ship_type").press("c")
    page.locator("#faults").get_by_role("button", name="Subdivision length").press("Enter")
    expect(field(page, "0/L_s")).to_be_focused()
    page.keyboard.type("120")
    # 1 - 128/(120 + 152)
    expect(page.locator("#book")).to_contain_text("0.5294")
    expect(page.locator("#live")).to_contain_text("No check applies")
    unlabelled = """[...document.querySelectorAll("input, select, textarea")].filter((each) =>
        !each.labels.length && !each.ariaLabel && !each.hasAttribute("aria-labelledby")).length"""
    assert page.evaluate(unlabelled) == 0

    page.locator("#open-download").press("Enter")
    book = download(page, "PDF", tmp_path)
    assert keelbook.verify(book)
    page.keyboard.press("Escape")
    drop = """(data) => {
        const dataTransfer = new DataTransfer();
        const bytes = Uint8Array.from(atob(data), (c) => c.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], "book.pdf"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(drop, base64.b64encode(book.read_bytes()).decode())
    expect(page.locator("#verified")).to_contain_text("Verified: book.pdf")


def test_results_follow_the_inputs_and_are_never_stale(page):
    page.goto("/")
    settled(page, "unchecked")
    moment = page.locator(".step", has_text=re.compile(r"^\s*\[1\].*Wave bending moment\s"))
    moment.locator("math [data-origin]", has_text="Δ").first.click()
    expect(page.locator(".step.reached .step-title")).to_contain_text("Displacement")
    page.locator(".step.reached math [data-origin]", has_text=re.compile("^B$")).click()
    expect(field(page, "0/B")).to_be_focused()

    held = []
    page.route("**/api/verdict*", lambda route: held.append(route), times=2)

    def next_request():
        for _ in range(PATIENCE_MS // 50):
            if not held:
                page.wait_for_timeout(50)
        return held.pop()

    field(page, "0/B").fill("17")
    earlier = next_request()
    field(page, "0/B").fill("-1")
    earlier.continue_()
    later = next_request()
    # The answer for 17 m has come, and belongs to a draft that is no more.
    assert page.locator("#verdict").get_attribute("data-state") == "pending"
    later.continue_()
    settled(page, "wrong")
    expect(field(page, "0/B")).to_have_accessible_description(re.compile("outside the range"))
    expect(page.locator("#stale")).to_be_visible()

    # Twice the breadth is twice the moment on the same section.
    field(page, "0/B").fill("32")
    settled(page, "fail")
    page.get_by_role("link", name="Русский").click()
    expect(page.locator("#verdict")).to_have_text("Требования не выполнены")
    field(page, "0/B").fill("16,125")
    page.reload()
    settled(page, "unchecked")
    expect(field(page, "0/B")).to_have_value("16,125")
    expect(page.locator("#book")).to_contain_text("16,125\u00a0м")


def test_tables_and_sections(page, tmp_path):
    page.goto("/")
    settled(page, "unchecked")
    members = page.locator(".field", has=field(page, "0/members"))
    members.get_by_label("Row 4, t [mm]").fill("thick")
    expect(members.locator("tr.wrong th")).to_have_text("4")
    page.keyboard.press("Tab")
    expect(members.get_by_label("Row 4, b [m]")).to_be_focused()

    rows = [line.split(",") for line in (TANKER.parent / "members.csv").read_text().splitlines()]
    members.get_by_role("button", name="Clear").click()
    page.context.grant_permissions(["clipboard-write"])
    cells = "\n".join("\t".join(row).replace(".", ",") for row in rows)
    page.evaluate("(text) => navigator.clipboard.writeText(text)", cells)
    members.locator("textarea").press("ControlOrMeta+v")
    expect(members.get_by_label("Row 2, b [m]")).to_have_value("6,2")
    settled(page, "unchecked")

    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(tmp_path / "Связи.xlsx")
    with page.expect_file_chooser() as chooser:
        members.get_by_role("button", name="Upload").click()
    chooser.value.set_files(tmp_path / "Связи.xlsx")
    expect(page.locator("#printed-inputs")).to_contain_text("Связи.xlsx")

    page.get_by_role("button", name="Add a section").click()
    page.locator("#methods-words").fill("required index")
    page.locator('#add [data-id="subdivision.required_index"]').click()
    field(page, "1/ship_type").select_option("cargo")
    field(page, "1/L_s/source").focus()
    field(page, "1/L_s/source").select_option("0/L")
    settled(page, "unchecked")
    page.locator("#open-download").click()
    shutil.unpack_archive(download(page, "ZIP", tmp_path), tmp_path / "case")
    result = keelbook.check(tmp_path / "case")
    assert result.value("R") == pytest.approx(1 - 128 / (108.5 + 152))
    assert result.value("sigma_max") == keelbook.check(TANKER).value("sigma_max")


def test_a_hull_is_uploaded_and_given_its_unit(page, tmp_path):
    corners = [f"v {x} {y} {z}" for x in (0, 50e3) for y in (-2e3, 6e3) for z in (0, 3e3)]
    faces = [f"f {each}" for each in ("1 2 4 3", "5 7 8 6", "1 5 6 2", "3 4 8 7", "1 3 7 5")]
    (tmp_path / "barge.obj").write_text("\n".join(corners + faces))
    page.goto("/#start")
    page.locator("#library summary", has_text=re.compile("^Buoyancy")).click()
    page.locator('[data-id="buoyancy.hydrostatics"]').first.click()
    with page.expect_file_chooser() as chooser:
        field(page, "0/hull").click()
    chooser.value.set_files(tmp_path / "barge.obj")
    expect(page.locator("#faults")).to_contain_text("does not state its unit")
    page.get_by_role("combobox", name=re.compile("^Unit (—|$)|^Unit$")).select_option("mm")
    expect(page.locator("#faults")).to_contain_text("plane of symmetry is at y = 2 m")
    page.get_by_label("origin in the file, m y").fill("2")
    expect(page.locator("#book")).to_contain_text("1200")


def test_a_typed_formula_becomes_a_book_whose_rule_file_is_edited(page):
    page.goto("/#start")
    page.get_by_role("button", name="Formula").click()
    page.locator("#formula-text").fill("A = a*b\nA >= 10 [m^2]")
    page.get_by_label("a =").fill("3 m")
    page.get_by_label("b =").fill("4 m")
    page.get_by_role("button", name="Make a book of it").click()
    settled(page, "pass")
    field(page, "0/b").fill("0.5*4")
    settled(page, "fail")
    page.get_by_role("button", name="Files").click()
    rules = field(page, "file/calculation.toml")
    expect(rules).to_be_editable()
    rules.fill(rules.input_value().replace(">= 10", ">= 5"))
    settled(page, "pass")
