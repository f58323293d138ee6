"""Each wiki chooses how its temporary accounts are named."""

import pytest

from tests.faulty_proxy import faulty_proxy
from tests.wikis import history, load, rows
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.records import editor_named
from wikivandal.store.wiki.editors import editor_on_wiki

KINDS = {
    "Ann": "account",
    "Cat": "temporary",
    "Helper bot": "temporary",
    "Helper": "account",
    "C>Bob": "imported",
    "CAFE:0:0:0:0:0:0:1": "ip",
    "~12345": "temporary",
}


@pytest.mark.parametrize(
    ("name", "kind"),
    [("~12345", "temporary"), ("~2025-1", "temporary"), ("*Unregistered_5", "temporary"), ("~2cool", "account")],
)
def test_mediawikis_default_names_need_no_crawl(name, kind):
    assert editor_named(name).kind == kind


@pytest.mark.parametrize("order", [1, -1])
def test_the_wikis_patterns_hold_for_dumps_before_and_after(live_wiki, new_workspace, caplog, order):
    workspace = new_workspace(same_wiki=True)
    # MediaWiki 1.39 does not give its patterns, so the proxy adds what later versions say.
    with faulty_proxy(live_wiki.url, lambda *_: "temporary names") as (url, _):
        steps = [
            lambda: load(workspace, history(*((name, name) for name in KINDS))),
            lambda: visit_wiki(workspace, url),
        ]
        for step in steps[::order]:
            step()
    assert dict(rows(workspace, "SELECT editor, editor_kind FROM editors")) == KINDS
    with workspace.database.transaction() as connection:
        assert {name: editor_on_wiki(connection, name).kind for name in KINDS} == KINDS
        assert editor_on_wiki(connection, "Carl").kind == "temporary"
    assert "'$1', tells no names apart" in caplog.text
