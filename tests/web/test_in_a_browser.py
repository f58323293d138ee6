"""The review page in Chromium, as patrollers use it."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import accessibility_faults, chromium_browser, log_in
from tests.spammed_wiki import BIOGRAPHY, HIDDEN_LINKS, follow
from tests.web.served import LONERS, PASSWORD, advert, serving, wiki_to_review
from tests.wikis import execute, rows, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.cleanup import plan_cleanup
from wikivandal.records import editor_id

pytestmark = pytest.mark.services
expect.set_options(timeout=30_000)

CASES = LONERS + 4
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
HOLDING = "SELECT DISTINCT editor, decision FROM decisions WHERE undone_at IS NULL ORDER BY 1"
# The page ignores a second press for so long after a save.
PAUSE_MS = 700


@pytest.fixture(scope="module")
def classified(new_workspace):
    return wiki_to_review().classified(new_workspace(local_training=False))


@pytest.fixture(scope="module")
def browser():
    with chromium_browser() as browser:
        yield browser


@pytest.fixture
def workspace(classified, new_workspace):
    return new_workspace(copy_of=classified)


@pytest.fixture
def patroller(browser, workspace):
    pages, errors = [], []

    def enter(name="Pat", **options):
        pages.append(page := log_in(browser, url, PASSWORD, name, **options))
        page.on("pageerror", lambda error: errors.append(error))
        expect(page.locator("h1")).to_contain_text("open case")
        page.wait_for_load_state()
        return page

    with serving(workspace) as url:
        yield enter
        for page in pages:
            page.context.close()
    assert not errors


def row(page, name):
    return page.locator("#list .rows a", has_text=name)


def open_case(page, name):
    if not row(page, name).count():
        page.get_by_role("link", name="Show more").click()
    row(page, name).first.click()
    expect(page.locator("#case h2")).to_contain_text(name)


def press(page, button, outcome):
    page.locator("#case").get_by_role("button", name=button, exact=True).click()
    expect(page.locator(".outcome")).to_contain_text(outcome)
    page.wait_for_timeout(PAUSE_MS)


def plan(workspace):
    found = plan_cleanup(workspace, only_confirmed=True)
    return [
        [each[name] for each in part]
        for part, name in ((found.deletions, "title"), (found.blocks, "name"), (found.domains, "host"))
    ]


def test_a_decision_on_a_stale_view_is_refused_and_shown(patroller, workspace):
    kim, pat = patroller("Kim"), patroller()
    kim.route("**/pulse", lambda route: route.fulfill(body=kim.locator("h1").get_attribute("data-pulse")))
    open_case(kim, "Busy77Kx")
    kim.get_by_label("Tick all").check()
    open_case(pat, "Busy77Kx")
    press(pat, "Dismiss", "Pat dismissed 1 editor and 3 pages")

    kim.locator("#ticked").get_by_role("button", name="Confirm").click()
    expect(kim.get_by_role("alert")).to_contain_text("another patroller has decided")
    expect(kim.locator(".outcome")).to_contain_text("decided already")
    expect(kim.locator("h1")).to_have_text(f"{CASES - 1} open cases")
    assert rows(workspace, HOLDING) == [("Busy77Kx", "benign")]


def test_every_decision_can_be_found_and_undone_after_a_retraining(patroller, workspace):
    page = patroller()
    open_case(page, "Busy77Kx")
    press(page, "Dismiss", "dismissed")
    (campaign := page.locator("#list .rows a", has_text="and 2 others")).click()
    expect(page.locator("#case h2")).to_contain_text(f"{campaign.inner_text().split()[0]} and 2 others")
    press(page, "Confirm spam", "confirmed 3 editors and 3 pages")
    page.get_by_role("searchbox").fill("bO")
    page.keyboard.press("Enter")
    expect(row(page, "Bob").first).to_be_visible()
    page.wait_for_load_state()
    open_case(page, "Bob")
    press(page, "Confirm spam", "confirmed")
    classify(workspace)
    assert value(workspace, "SELECT count(*) FROM models WHERE source = 'wiki'") > 0

    page.get_by_role("link", name="Decisions").click()
    expect(page.locator("h1")).to_have_text("3 decisions")
    for number in range(3):
        page.locator("#list .rows a").nth(number).click()
        press(page, "Undo", "Undone by Pat")
    assert rows(workspace, HOLDING) == []


def test_a_decision_on_many_can_be_undone_for_one(patroller, workspace):
    page = patroller()
    row(page, "and 2 others").click()
    expect(page.locator("#case h2")).to_contain_text("and 2 others")
    press(page, "Confirm spam", "confirmed 3 editors")
    page.goto(f"{page.url.partition('?')[0]}?case=e{editor_id('LonZ88')}")
    press(page, "Undo it for this editor", "A decision covers 1 editor and 1 edit")
    assert rows(workspace, HOLDING) == [("PilarKroll70", "spammer"), ("TracyJhw04", "spammer")]


def test_after_ten_are_confirmed_every_other_case_is_shown_once(patroller, workspace):
    page = patroller()
    assert page.locator(":checked").count() == 0
    for box in page.locator("#list [data-key]").all()[:10]:
        box.check()
    editors, pages = map(int, re.findall(r"\d+", page.locator("#ticked [role=status]").inner_text()))
    page.locator("#ticked").get_by_role("button", name="Confirm").click()
    expect(page.locator(".outcome")).to_contain_text(f"confirmed {editors} editors and {pages} pages")
    expect(page.locator("h1")).to_have_text(f"{CASES - 10} open cases")
    page.get_by_role("link", name="Show more").click()
    expect(page.locator("#list .rows a")).to_have_count(CASES - 10)
    assert len(set(page.locator("#list .rows a").evaluate_all("all => all.map(a => a.dataset.case)"))) == CASES - 10
    assert value(workspace, "SELECT count(DISTINCT page_id) FROM standing_damage WHERE decision IS NOT NULL") == pages


def test_what_is_left_out_is_not_confirmed(patroller, workspace):
    page = patroller()
    open_case(page, "Busy77Kx")
    page.get_by_label("Leave out Deal 1").check()
    page.get_by_label("Leave out busy-2.example").check()
    press(page, "Confirm spam", "confirmed 1 editor and 2 pages")
    assert plan(workspace) == [["Deal 0", "Deal 2"], ["Busy77Kx"], ["busy-0.example"]]
    assert "Deal 1" not in [each["title"] for each in plan_cleanup(workspace, only_confirmed=False).deletions]
    open_case(page, "Busy77Kx")
    expect(page.locator("#case h4")).to_have_text(["Deal 1"])

    page.locator("#list .rows a", has_text="and 2 others").click()
    page.get_by_label("Leave out LonZ88").check()
    press(page, "Confirm spam", "confirmed 2 editors and 2 pages")
    assert plan(workspace)[1] == ["Busy77Kx", "PilarKroll70", "TracyJhw04"]


def test_the_newcomers_queue_is_emptied_only_by_a_person_or_the_wiki(patroller, workspace):
    page, waiting = patroller(), "SELECT rev_id FROM store.unreviewed_edits ORDER BY 1"
    before = rows(workspace, waiting)
    execute(workspace, "UPDATE store.classification_models SET review_threshold = 1")
    assert rows(workspace, waiting) == before
    open_case(page, "Busy77Kx")
    press(page, "Dismiss", "dismissed")
    page.get_by_role("link", name="Newcomers").click()
    expect(page.locator("h1")).to_contain_text(f"{len(before) - 3} edits")
    expect(row(page, "Rude")).to_have_count(1)
    expect(row(page, "Busy77Kx")).to_have_count(0)

    wiki = wiki_to_review()
    wiki.save("Ann", wiki.titles[0], [edit.text for edit in wiki.edits if edit.title == wiki.titles[0]][-2], "rv")
    follow(workspace, wiki.edits[-1:])
    expect(row(page, "Rude")).to_have_count(0)


def test_the_diff_shows_what_the_page_is_listed_for_and_unfolds(patroller):
    page = patroller()
    open_case(page, "Wordy19Qp")
    expect(page.locator(".reasons")).to_contain_text("advertising for deep-inside.example")
    expect(page.locator("mark")).to_have_text(["http://deep-inside.example/"])
    assert len(page.locator(".change").inner_text()) < 2000 and page.locator(".reasons li").count() <= 3
    page.get_by_role("button", name="Show the whole change").click()
    expect(page.get_by_role("button", name="Show the whole change")).to_have_count(0)
    assert len(page.locator(".change").inner_text()) > 6000
    open_case(page, "Rude")
    expect(page.locator("mark", has_text="stupid")).to_have_count(1)


def test_a_live_spammer_is_confirmed_whole_and_new_spam_on_his_page_is_a_new_case(patroller, workspace):
    page, wiki = patroller(), wiki_to_review()
    title, clean = wiki.titles[1], wiki.text(wiki.titles[1])
    wiki.append("Live1Kx", 1, HIDDEN_LINKS)
    follow(workspace, wiki.edits[-1:])
    expect(page.locator("h1")).to_have_text(f"{CASES + 1} open cases")
    open_case(page, "Live1Kx")
    page.keyboard.press("c")
    expect(page.locator(".outcome")).to_contain_text("confirmed")
    assert plan(workspace)[1] == ["Live1Kx"] and "soma.pharma-outlet.co.uk" in plan(workspace)[2]
    # On a decided case, the keys decide nothing.
    page.wait_for_timeout(PAUSE_MS)
    page.keyboard.press("d")

    wiki.save("Ann", title, clean, "rv")
    wiki.append("Live2Kx", 1, "\n" + advert(65, "second-wave.example"))
    follow(workspace, wiki.edits[-2:])
    expect(row(page, "Live2Kx")).to_have_count(1)
    assert rows(workspace, HOLDING) == [("Live1Kx", "spammer")]


def test_a_save_that_fails_or_hangs_says_so_and_the_message_stays(patroller, workspace):
    page = patroller()
    open_case(page, "Rude")
    page.route("**/decisions", lambda route: route.fulfill(status=502, body="Bad gateway"))
    page.keyboard.press("d")
    expect(page.get_by_role("alert")).to_contain_text("This was not saved")
    page.wait_for_timeout(2500)
    expect(page.locator("#failure")).to_be_visible()
    page.evaluate(
        "() => { const wait = AbortSignal.timeout; AbortSignal.timeout = (ms) => wait.call(AbortSignal, ms / 10); }"
    )
    page.route("**/decisions", lambda route: None)
    page.keyboard.press("d")
    expect(page.get_by_role("alert")).to_contain_text("may not have been saved")
    assert rows(workspace, HOLDING) == []


def test_on_a_phone_a_double_tap_decides_once_and_going_back_keeps_the_place(patroller, workspace):
    page = patroller(**PHONE)
    page.locator("#list .rows a").nth(30).scroll_into_view_if_needed()
    place = page.evaluate("scrollY")
    page.locator("#list .rows a").nth(30).tap()
    expect(page.locator(".diff").first).to_be_visible()
    assert (
        page.evaluate("Math.max(document.documentElement.scrollWidth, document.querySelector('#case').scrollWidth)")
        <= 375
    )
    assert accessibility_faults(page) == []
    page.go_back()
    expect(page.locator("#case")).to_be_hidden()
    assert page.evaluate("scrollY") == place > 0

    page.locator("#list .rows a").nth(30).tap()
    box = page.get_by_role("button", name="Dismiss", exact=True).last.bounding_box()
    for pause in (0, 80, 1500):
        page.wait_for_timeout(pause)
        page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator(".outcome")).to_contain_text("dismissed")
    assert rows(workspace, "SELECT DISTINCT decision, undone_at FROM decisions") == [("benign", None)]


def test_a_large_campaign_comes_a_screenful_at_a_time_and_is_confirmed_whole(patroller, workspace):
    wiki = wiki_to_review()
    for number in range(45):
        wiki.save(name := f"Wave{number}Kx", f"User:{name}", BIOGRAPHY.format(name, "www.lucky-spins.example"))
    follow(workspace, wiki.edits[-45:])
    page = patroller()
    page.locator("#list .rows a", has_text="and 47 others").click()
    expect(page.locator("#case .page")).to_have_count(10)
    page.locator("#case .page input").first.check()
    page.get_by_role("link", name="Next pages").click()
    expect(page.locator(".pager").last).to_contain_text("11 to 20 of 48")
    press(page, "Confirm spam", "confirmed 47 editors and 47 pages")


def test_search_finds_the_unflagged_and_the_sample_is_blind(patroller, workspace):
    page = patroller()
    for words, found in (("LUCKY-spins", "TracyJhw04"), ("long_OFF", "Long offer")):
        page.keyboard.press("/")
        page.keyboard.press("Control+a")
        page.keyboard.type(f"{words}\n")
        expect(row(page, found)).to_have_count(1)
        page.wait_for_load_state()
    row(page, "Long offer").click()
    expect(page.locator("h1")).to_have_text("1 edit to this page")

    page.get_by_role("link", name="Accuracy").click()
    page.get_by_role("button", name="Draw a sample").click()
    expect(page.locator("#list .rows a")).to_have_count(10)
    page.keyboard.press("j")
    expect(page.locator(".diff").first).to_be_visible()
    assert page.locator("main :is(mark, .reasons, .tag, details)").count() == 0
    page.wait_for_timeout(PAUSE_MS)
    page.keyboard.press("s")
    expect(page.locator(".figure")).to_contain_text("1 of 1 flagged editors")


def test_every_screen_passes_the_accessibility_check(patroller):
    page = patroller()
    start = page.url
    for address in ("?view=cases", "?view=newcomers", "?view=search&q=deal", "?view=sample", "?view=decisions"):
        page.goto(start + address)
        if page.locator("#list [data-case]").count():
            page.keyboard.press("j")
            expect(page.locator("#case h2")).to_be_visible()
        assert accessibility_faults(page) == [], address
    for address in ("report", "login"):
        page.goto(start + address)
        assert accessibility_faults(page) == [], address
