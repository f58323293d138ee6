"""The review page with 10,000 open cases and a campaign of 9,000, all simulated, in Chromium.

python -m benchmarks.review_page
"""

import time
from pathlib import Path
from random import Random

import psutil

from benchmarks.left_out import bench, change
from tests.browser import chromium_browser, log_in
from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.web.served import GOODS, PASSWORD, serving

LONERS, MEMBERS = 10_000, 9_000


def spammed_wiki() -> Wiki:
    wiki, chance = Wiki(), Random(0)
    for number in range(LONERS):
        filler = " ".join("".join(chance.choices("aeioulmnrst", k=7)) for _ in range(20))
        link = f"[http://deal-{number}.example/ best {chance.choice(GOODS)}]"
        wiki.save(f"Seller{number}Jhw", f"Offer {number}", f"Buy now! {filler}<br><br>Visit my website: {link}")
    for number in range(MEMBERS):
        wiki.save(name := f"Wave{number}Kx", f"User:{name}", BIOGRAPHY.format(name, "lucky-spins.example"))
    return wiki


def browser_cost() -> tuple[float, float]:
    """Processor seconds so far, and the megabytes of the largest process."""
    own = [each for each in psutil.Process().children(recursive=True) if "chrom" in each.name()]
    return sum(sum(each.cpu_times()[:2]) for each in own), max(each.memory_info().rss for each in own) / 1e6


def main() -> None:
    with bench(Path()) as tests:
        change(workspace := tests.empty(None), local_training=False)
        with serving(spammed_wiki().classified(workspace)) as url, chromium_browser() as browser:
            page = log_in(browser, url, PASSWORD, "Pat")
            print(page.locator("h1").inner_text())
            page.on("requestfinished", _show_request)
            for title, place in (("one editor", 5), ("one editor", 5), ("the campaign", 0)):
                print(f"Opening and confirming {title}:")
                before, _ = browser_cost()
                page.locator("#list .rows a").nth(place).click()
                page.locator("#case [data-confirms]:enabled").click()
                page.locator(".outcome", has_text="confirmed").wait_for()
                after, memory = browser_cost()
                print(f"  {page.locator('.outcome').inner_text()}; {after - before:.1f} s, {memory:.0f} MB")
                time.sleep(1)


def _show_request(request) -> None:
    route, size = request.url.rpartition("/")[2].partition("?")[0], request.sizes()["responseBodySize"]
    if route != "pulse":
        print(f"  {route}: {request.timing['responseEnd']:.0f} ms, {size / 1000:.0f} kB")


if __name__ == "__main__":
    main()
