"""The history of the test MediaWiki: three imported days in January 2024, then live edits of every kind."""

import random
from contextlib import contextmanager
from dataclasses import replace
from datetime import timedelta

from tests.mediawiki import MediaWiki
from tests.wikis import START, Edit, write_dump

DAYS = [START + timedelta(days=day) for day in range(4)]
REGULARS = ["Ann", "Bob", "Cat", "Dan"]
BOT_LOGIN = {"wiki_user": "Ann@crawler", "wiki_password": "0123456789abcdefghijklmnopqrstuv"}

ELECTION = """<div class="boilerplate">
===[[Wikipedia:Requests for adminship/Bob|Bob]]===
=====Support=====
# Yes. [[User:Ann|Ann]] 10:00, 1 May 2024 (UTC)
#:Thanks. [[User:Bob|Bob]] 10:05, 1 May 2024 (UTC)
#<s>Support. [[User:Cat|Cat]] 11:00, 1 May 2024 (UTC)</s>
=====Oppose=====
# No. [[User:Cat|Cat]] 12:00, 1 May 2024 (UTC)
</div>"""
BARNSTAR = "== For you ==\n{|\n|[[File:Original Barnstar Hires.png|100px]]\n|Well done! ~~~~\n|}"


def _imported_edits():
    chance, edits = random.Random(1), []
    for page, (title, count) in enumerate([("Rocket", 90), ("Comet", 30), ("Café (東京)", 18)], 1):
        lines = [f"{title} is near [[Comet]]. [[Category:Space]]" if page < 3 else "A place."]
        for number in range(count):
            if number % 6 == 4:
                editor, text = chance.choice(["Vandal", "192.0.2.1", "192.0.2.2"]), f"junk {number}"
            elif number % 6 == 5:
                editor, text = chance.choice(REGULARS[:2]), "\n".join(lines)
            else:
                lines.insert(chance.randint(1, len(lines)), f"Fact {number} is long enough to earn its author trust.")
                editor, text = chance.choice([*REGULARS, "Helper bot", f"198.51.100.{number}"]), "\n".join(lines)
            # Some edits fall exactly on midnight, where two windows meet.
            saved_at = START + timedelta(days=3) * number / count
            edits.append(replace(Edit(page, len(edits) + 1, None, saved_at, editor, text), title=title))
    return edits


def _import(wiki):
    path = write_dump(wiki.folder / "import.xml", _imported_edits())
    wiki.script("importDump.php", "--no-updates", path)
    wiki.script("refreshLinks.php")
    wiki.script("initEditCount.php")


@contextmanager
def serve_wiki(folder):
    wiki = MediaWiki(folder)
    wiki.create_accounts([*REGULARS, "Vandal", "Spammer", "Helper bot"])
    _import(wiki)
    wiki.script("createBotPassword.php", "--appid", "crawler", "--grants", "basic", "Ann", BOT_LOGIN["wiki_password"])
    with wiki.serving():
        wiki.act("Vandal", "edit", title="Rocket", text="a secret phone number")
        wiki.act("Admin", "rollback", "rollback", title="Rocket", user="Vandal")
        hidden = wiki.act("Spammer", "edit", title="Comet", appendtext=" http://pills.example/buy", summary="buy")
        wiki.act("Admin", "rollback", "rollback", title="Comet", user="Spammer")
        wiki.act("Admin", "revisiondelete", type="revision", ids=hidden["newrevid"], hide="content|user|comment")
        wiki.act("Ann", "move", **{"from": "Comet", "to": "Comets"})
        wiki.act("Ann", "edit", title="Wikipedia:Requests for adminship/Bob", text=ELECTION)
        wiki.act("Ann", "edit", title="User talk:Dan", text=BARNSTAR)
        wiki.act("Admin", "userrights", "userrights", user="Helper bot", add="bot")
        wiki.act("Admin", "block", user="Vandal", expiry="infinite", reason="[[WP:Vandalism|Vandalism]]")
        wiki.act("Admin", "block", user="Spammer", expiry="1 week", reason="{{uw-spamublock}}")
        wiki.act("Admin", "block", user="192.0.2.0/24", expiry="1 year", reason="{{blocked proxy}}")
        wiki.act("Admin", "unblock", user="192.0.2.0/24")
        yield wiki
