"""A real Chromium, logged in to Airflow or to `wikivandal serve`."""

import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.shared_data import unavailable

AXE = Path(sys.prefix) / "node_modules" / "axe-core" / "axe.min.js"


@contextmanager
def chromium_browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        unavailable("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        yield browser
        browser.close()


def log_in(browser, url, password, user="admin", **options):
    page = browser.new_page(**{"viewport": {"width": 1280, "height": 800}, **options})
    page.set_default_timeout(60_000)
    page.goto(url)
    page.locator("input[name=username]").fill(user)
    page.locator("input[name=password]").fill(password)
    page.locator("button[type=submit]").click()
    return page


@contextmanager
def logged_in(url, password, user="admin"):
    with chromium_browser() as browser:
        yield log_in(browser, url, password, user)


def accessibility_faults(page):
    if not AXE.exists():
        unavailable("needs axe-core, which `make test` installs if npm is on the PATH")
    page.evaluate(AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run()")["violations"]
    return [(each["id"], [node["html"][:100] for node in each["nodes"][:3]]) for each in found]
