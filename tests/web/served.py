"""`serve` in a thread of the test, and a wiki with enough spam to review."""

import socket
from contextlib import contextmanager
from threading import Thread

import uvicorn

from tests.mediawiki import wait_until
from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.wikis import CRUDE
from wikivandal.store.patrol.patrollers import set_password
from wikivandal.web.login import create_app_with_login

PASSWORD = "a long password"
LONERS = 60
GOODS = ("online casino", "payday loans", "diet pills", "replica watches", "essay writing", "cheap viagra")


def advert(number, host):
    """No two are so alike as to form a campaign by their text."""
    filler = " ".join(
        f"{goods[:3]}{'abcdefghij'[number % 10]}{'klmnopq'[number // 10]}{end}" for goods in GOODS for end in "xy"
    )
    goods = GOODS[number % len(GOODS)]
    return f"Buy {goods} now! {filler}<br><br>Visit my website: [http://{host}/offer best {goods}]"


def wiki_to_review():
    wiki = Wiki()
    for number in range(LONERS):
        wiki.save(f"Seller{number}Jhw", f"Offer {number}", advert(number, f"deal-{number}.example"))
    for number in range(3):
        wiki.save("Busy77Kx", f"Deal {number}", advert(60 + number, f"busy-{number}.example"))
    for name in ("TracyJhw04", "PilarKroll70", "LonZ88"):
        wiki.save(name, f"User:{name}", BIOGRAPHY.format(name, "www.lucky-spins.example"))
    praise = (
        "Our wonderful company is the best choice for thousands of happy customers. Order now and save money. " * 30
    )
    wiki.save("Wordy19Qp", "Long offer", f"{praise}<br><br>[http://deep-inside.example/ cheap loans]<br><br>{praise}")
    wiki.save("Rude", wiki.titles[0], CRUDE)
    return wiki


@contextmanager
def serving(workspace):
    """Gives its address. Pat and Kim may log in."""
    with workspace.database.transaction() as connection:
        for name in ("Pat", "Kim"):
            set_password(connection, name, PASSWORD)
    server = uvicorn.Server(uvicorn.Config(create_app_with_login(workspace, "key"), log_level="warning"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        (thread := Thread(target=server.run, args=([listener],))).start()
        try:
            wait_until(lambda: server.started, "serve to start")
            yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        finally:
            server.should_exit = True
            thread.join()
