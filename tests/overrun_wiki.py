"""A real wiki's dump in a real MediaWiki, cleaned up by MediaWiki's own scripts."""

import csv
import lzma
import re
import shlex
from dataclasses import dataclass

import requests

from tests.mediawiki import MediaWiki
from tests.wikis import rows, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.records import EditorKind, editor_named
from wikivandal.web.cleanup_files import write_cleanup

RESERVED = ("Admin", "MediaWiki default")
# Left alone, the extension would fetch Wikimedia's list.
SETTINGS = """
$wgAPIMaxResultSize = 8000000;
wfLoadExtension('SpamBlacklist');
$wgBlacklistSettings = ['spam' => ['files' => []], 'email' => ['files' => []]];
"""


@dataclass
class Outcome:
    spam_pages: set
    honest_pages: set
    gone: set
    blocked: set
    spammers: set
    still_listed: set
    refuses: dict
    evidence_before: dict
    evidence_after: dict


def evidence(workspace):
    return {
        "scored": {rev_id for (rev_id,) in rows(workspace, "SELECT rev_id FROM edit_scores WHERE score IS NOT NULL")},
        "flagged": value(workspace, "SELECT sum(flagged_edits)::int FROM daily_figures"),
        "domains": {domain for (domain,) in rows(workspace, "SELECT unnest(domains) FROM added_links")},
    }


def run_printed_commands(wiki, lists, scripts):
    for line in re.findall(rf"^php \$MW/maintenance/((?:{scripts}) [^<\n]*)", (lists / "index.html").read_text(), re.M):
        *words, name = shlex.split(line)
        wiki.script(*words, lists / name)


def clean_up(workspace, dump, labels, folder):
    with labels.open(encoding="utf-8") as file:
        roles = {editor_named(row["editor"]): row["label"] for row in csv.DictReader(file)}
    wiki, lists = MediaWiki(folder), folder / "lists"
    wiki.configure(SETTINGS)
    wiki.create_accounts([each.name for each in roles if each.kind is EditorKind.ACCOUNT and each.name not in RESERVED])
    (folder / "dump.xml").write_bytes(lzma.decompress(dump.read_bytes()))
    wiki.script("importDump.php", "--no-updates", folder / "dump.xml")

    def query(**parameters):
        return requests.get(wiki.url, {"action": "query", "format": "json", **parameters}).json()["query"]

    def is_refused(address):
        edit = {"action": "edit", "title": "Test", "text": f"[{address} a]", "token": "+\\", "format": "json"}
        return "spamblacklist" in requests.post(wiki.url, edit).text

    with wiki.serving():
        ingest(workspace, [wiki.url])
        classify(workspace)
        before = evidence(workspace)
        makers = dict(
            rows(workspace, "SELECT DISTINCT ON (page_id) page_title, editor FROM revisions ORDER BY page_id, saved_at")
        )
        host = write_cleanup(workspace, lists, only_confirmed=False).domains[0]["host"]
        run_printed_commands(wiki, lists, "deleteBatch.php|blockUsers.php")
        wiki.act("Admin", "edit", title="MediaWiki:Spam-blacklist", text=(lists / "spam-domains.txt").read_text())
        ingest(workspace, [wiki.url])
        classify(workspace)
        spammers = {editor.name for editor, role in roles.items() if role == "spammer"}
        addresses = {"listed": f"http://www.{host}/x", "longer": f"http://my-{host}/", "other": f"http://{host}.au/"}
        return Outcome(
            spam_pages={title for title, editor in makers.items() if editor in spammers},
            honest_pages={title for title, editor in makers.items() if editor not in spammers},
            gone={each["title"] for each in query(list="logevents", letype="delete", lelimit=500)["logevents"]},
            blocked={each["user"] for each in query(list="blocks", bklimit=500)["blocks"]},
            spammers=spammers,
            still_listed={title for (title,) in rows(workspace, "SELECT page_title FROM standing_damage")},
            refuses={name: is_refused(address) for name, address in addresses.items()},
            evidence_before=before,
            evidence_after=evidence(workspace),
        )
