"""Which hosts and names reach the lists, and what a real MediaWiki makes of them."""

import csv
import re
from datetime import UTC, datetime, timedelta
from urllib.parse import quote

import pytest
import requests

from tests.mediawiki import MediaWiki
from tests.overrun_wiki import SETTINGS, run_printed_commands
from tests.spammed_wiki import BIOGRAPHY, Wiki
from tests.wikis import execute, history, load, rows, value
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.load.catch_up import catch_up
from wikivandal.records import editor_id
from wikivandal.store.access.rows import run_sql
from wikivandal.store.patrol.review import decide
from wikivandal.web.cleanup_files import write_cleanup

pytestmark = pytest.mark.slow

SPAM = {
    "www.county-gazette.example@winbig.example": "winbig.example",
    "go:1@slimfast.example": "slimfast.example",
    "www.pay%64ayfast.example": "paydayfast.example",
    "refi&#46;example": "refi.example",
    "hand<!-- -->bags.example": "handbags.example",
    "hair\xadcream.example": "haircream.example",
    "гараж-двери.example": "гараж-двери.example",
    "किताबें.example": "किताबें.example",
    "tenant.pages.host.example": "tenant.pages.host.example",
}
SPARED = ["shop0.example", "a.shop1.example", "docs.shop2.example", "wordpress.org", "abc.net.au", "search.un.org"]
COVER = ["news.ranked.example", "library.samford.edu", "council.vic.gov.au", "images.google.bf"]
PROFILE = """[places]
popular_domains = ["www.Shop0.example, https://shop1.example/", "docs.shop2.example"]
shared_hosts = ["*.pages.host.example"]
"""
ADDRESSES = ["192.0.2.5", "192.0.2.6"]
IMPORTED = ["imported>Ann", "imported>Zed"]


@pytest.fixture(scope="module")
def classified(new_workspace, tmp_path_factory):
    folder, wiki = tmp_path_factory.mktemp("settings"), Wiki()
    (folder / "profile.toml").write_text(PROFILE)
    (folder / "top.csv").write_text("1,ranked.example\n2,host.example.net\n")
    wiki.append("Ann", 9, " See [http://friend.pages.host.example/ the trust].")
    for number, host in enumerate([*SPAM, *SPARED, *COVER]):
        wiki.save(name := f"TracyJhw{number:02}", f"Offer {number}", BIOGRAPHY.format(name, host))
    for name in [*ADDRESSES, *IMPORTED]:
        wiki.save(name, f"Offer of {name[-3:]}", BIOGRAPHY.format("Kim", "winbig.example"))
    wiki.save("Bob", "A;=1+1;B", "The mill is old.")
    wiki.save("TracyJhw00", "A;=1+1;B", BIOGRAPHY.format("Kim", "winbig.example"))
    settings = {"profile": str(folder / "profile.toml"), "site_ranking": folder / "top.csv"}
    load(workspace := new_workspace(local_training=False, **settings), sorted(wiki.edits, key=lambda edit: edit.page))
    with workspace.database.transaction() as connection:
        for name in [*ADDRESSES, *IMPORTED]:
            decide(connection, name, "spammer", "pat")
    classify(workspace)
    recently, ids = datetime.now(UTC) - timedelta(days=2), tuple(map(editor_id, ADDRESSES))
    execute(workspace, f"UPDATE store.revisions SET saved_at = '{recently}' WHERE editor_id IN {ids}")
    return workspace


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("lists")


@pytest.fixture(scope="module")
def plan(classified, folder):
    return write_cleanup(classified, folder, only_confirmed=False)


def lines(folder, name):
    return (folder / f"{name}.txt").read_text().splitlines()


def test_real_hosts_are_listed_popular_ones_spared_and_likely_cover_set_apart(plan, folder):
    assert {each["host"] for each in plan.domains} == set(SPAM.values())
    assert {each["host"] for each in plan.cover} == set(COVER)
    assert len(lines(folder, "check-domains")) == len(COVER)
    refuses = re.compile(rf"(?:https?:)?//+[a-z0-9_\-.]*({'|'.join(lines(folder, 'spam-domains'))})", re.I).search
    for host in SPAM.values():
        assert refuses(f"http://{quote(host)}/") and refuses(f"http://www.{host.encode('idna').decode()}/")
    others = ["www.county-gazette.example", "мой-гараж-двери.example", "гараж-двери.example.рф", *SPARED, *COVER]
    assert not [host for host in others if refuses(f"http://{quote(host)}/")]


def test_imported_editors_are_left_to_a_person(plan, folder):
    assert [(each["name"], each["namesake"]) for each in plan.imported] == [(IMPORTED[0], "Ann"), (IMPORTED[1], None)]
    assert not [name for name in lines(folder, "block-users") if "Ann" in name or "Zed" in name]
    assert (folder / "index.html").read_text().count("A local account has the same name") == 1


def test_the_two_block_lists_make_up_the_whole(plan, folder):
    assert lines(folder, "block-addresses") == ADDRESSES
    assert sorted(lines(folder, "block-accounts") + ADDRESSES) == sorted(lines(folder, "block-users"))


def test_a_title_is_no_formula_where_semicolons_split(plan, folder):
    table = (folder / "restore.csv").read_text().splitlines()
    assert [line for line in table if "1+1" in line]
    assert not [cell for row in csv.reader(table, delimiter=";") for cell in row if cell.startswith("=")]


def test_the_planner_knows_the_size_of_each_temporary_table(classified):
    """A guess made the query for pages quadratic."""
    unknown = (
        "SELECT relname FROM pg_class WHERE relnamespace = pg_my_temp_schema() AND relkind = 'r' AND reltuples < 0"
    )
    with classified.database.transaction() as connection:
        run_sql(connection, "cleanup/certain", only_confirmed=False, least=0.8)
        assert connection.exec_driver_sql(unknown).all() == []


def test_links_of_an_earlier_release_are_read_again_once(workspace):
    load(workspace, history(("Ann", "[http://honest.example@spam.example/ a]"), ("Bob", "http://refi&#46;example")))
    misread = (
        "DELETE FROM store.edit_links WHERE rev_id = 1001; UPDATE store.edit_links SET domains = '{honest.example}'"
    )
    execute(workspace, f"{misread}; DELETE FROM store.applied_profile WHERE part = 'links'")
    execute(workspace, "UPDATE store.applied_profile SET digest = 'earlier' WHERE part = 'community'")
    catch_up(workspace)
    assert rows(workspace, "SELECT domains FROM added_links ORDER BY rev_id") == [
        (["spam.example"],),
        (["refi.example"],),
    ]
    execute(workspace, misread)
    catch_up(workspace)
    assert value(workspace, "SELECT domains FROM added_links") == ["honest.example"]


@pytest.mark.services
def test_mediawiki_blocks_and_refuses_as_the_index_says(plan, folder, tmp_path):
    wiki = MediaWiki(tmp_path)
    wiki.configure(SETTINGS)
    wiki.create_accounts(["TracyJhw00", "TracyJhw01"])

    def is_refused(host):
        edit = {"action": "edit", "title": "Test", "text": f"[http://{host}/ a]", "token": "+\\", "format": "json"}
        return "spamblacklist" in requests.post(wiki.url, edit).text

    with wiki.serving():
        wiki.act("Admin", "block", user="TracyJhw00", expiry="1 day")
        year = wiki.act("Admin", "block", user=ADDRESSES[1], expiry="1 year")["expiry"]
        run_printed_commands(wiki, folder, "blockUsers.php")
        reply = requests.get(wiki.url, {"action": "query", "list": "blocks", "format": "json"}).json()
        blocks = {each["user"]: each for each in reply["query"]["blocks"]}
        assert blocks["TracyJhw00"]["expiry"] == blocks["TracyJhw01"]["expiry"] == "infinity"
        assert blocks[ADDRESSES[0]]["expiry"] < blocks[ADDRESSES[1]]["expiry"] == year
        assert "anononly" in blocks[ADDRESSES[0]]

        user_part = re.search('id="user-part">(.*?)<', (folder / "index.html").read_text())[1]
        wiki.act(
            "Admin",
            "edit",
            title="MediaWiki:Spam-blacklist",
            text="\n".join([*lines(folder, "spam-domains"), user_part]),
        )
        assert [
            host for host in [*SPAM, "ГАРАЖ-двери.example", "xn--i1b1b5b6a3fe3d.example"] if not is_refused(host)
        ] == []
        assert not is_refused("www.county-gazette.example/@ann") and not is_refused("мой-гараж-двери.example")
