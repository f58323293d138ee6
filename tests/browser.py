"""A real Chromium, logged in to Airflow or to `wikivandal serve`."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from tests.shared_data import unavailable


@contextmanager
def logged_in(url, password, user="admin"):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        unavailable("needs Chromium on the PATH")
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
        browser = playwright.chromium.launch(executable_path=chromium, args=flags)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        page.set_default_timeout(90_000)
        page.goto(url)
        page.locator("input[name=username]").fill(user)
        page.locator("input[name=password]").fill(password)
        page.locator("button[type=submit]").click()
        yield page
        browser.close()
