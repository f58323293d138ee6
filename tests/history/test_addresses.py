import re
import sqlite3
from contextlib import closing

import pytest
from ada_url import URL
from hypothesis import given
from hypothesis import strategies as st

from tests.mediawiki import MediaWiki
from tests.wikis import START, Edit, write_dump
from wikivandal.history.addresses import addresses, new_hosts, read_links
from wikivandal.hosts import as_punycode, host_at, plain_host

LINKS = {
    "[http://WWW.Shop.example/a b]": "www.shop.example",
    "[//shop.example b]": "shop.example",
    "HTTPS://shop.example:8080?a@b.example": "shop.example",
    "See http://shop.example, or not.": "shop.example",
    "(at http://shop.example).": "shop.example",
    "''http://shop.example''s": "shop.example",
    "http://shop.example&nbsp;today": "shop.example",
    "http://shop.example\u3000today": "shop.example",
    "[http://shop.example&lt;b&gt;@honest.example b]": "shop.example",
    "[http://shop.example./ b]": "shop.example",
    "[http://honest.example@shop.example/ b]": "shop.example",
    "[http://go:1@honest.example@shop.example/ b]": "shop.example",
    "[http://honest.example|a}@shop.example/ b]": "shop.example",
    "[http://honest.example&#64;shop.example/ b]": "shop.example",
    f"[http://honest.example{'a' * 3000}@shop.example/ b]": "shop.example",
    "[http://shop.example#@honest.example/ b]": "shop.example",
    "[http://%73hop%2Eexample/ b]": "shop.example",
    "[http://sh&#x6F;p&#46;example/ b]": "shop.example",
    "[http://sh<!-- http -->op.exa<!-- <!-- --><!---->mple/ b]": "shop.example",
    "[<!-- -->ht<!--\n-->tp:/<!-- -->/shop.example/ b]": "shop.example",
    "[http://sh<noinclude>op</noinclude><includeonly>x</includeonly>.example/ b]": "shop.example",
    "<nowiki>a<!--</nowiki> [http://shop.example b] -->c": "shop.example",
    "[http://s\xadh\u200bo\u200dp\u202e.ex\u2028am&shy;ple/ b]": "shop.example",
    "[http://ｓｈｏｐ。example/ b]": "shop.example",
    "[http://a.b.c.d.e.f.g.h.i.j.shop.example/ b]": "a.b.c.d.e.f.g.h.i.j.shop.example",
    "[http://Гараж-двери.example/ b]": "гараж-двери.example",
    "[http://xn----7sbajbjiew7eg.example/ b]": "гараж-двери.example",
    "[http://किताबें.example/ b]": "किताबें.example",
    "[http://straße.example/ b]": "straße.example",
    "[http://0xC0.0.2.1/ b]": "192.0.2.1",
    "[http://3221225985/ b]": "192.0.2.1",
    "[http://[2001:DB8:0::1]/ b]": "[2001:db8::1]",
}
# Where MediaWiki's table holds no address, one that nobody can reach, or not the one that a browser opens.
BEYOND_THE_TABLE = {
    "[http:///shop.example b]": "shop.example",
    "[http://shop.example\\@honest.example/ b]": "shop.example",
    "[http://honest.example!.shop.example/ b]": "shop.example",
    "http://shop.example，中文": "shop.example",
    "“http://shop.example”": "shop.example",
    "{{cite|url=http://shop.example|mail=a@honest.example}}": "shop.example",
    "http://shop.example{{dead link}}": "shop.example",
    "http://http://shop.example": "shop.example",
    "<!-- http://shop.example -->": "shop.example",
    "[https://{{{1}}} b] http://localhost/ http://... http://a%00.%ff": None,
}


@pytest.mark.parametrize(("text", "host"), (LINKS | BEYOND_THE_TABLE).items(), ids=lambda value: ascii(value)[:60])
def test_the_host_is_the_one_that_a_reader_would_reach(text, host):
    assert [link.host for link in read_links(text)] == new_hosts(text, "") == ([host] if host else [])
    assert new_hosts(f"Before. {text}", text) == []


@pytest.mark.services
def test_the_hosts_are_those_of_mediawikis_externallinks(tmp_path):
    wiki = MediaWiki(tmp_path)
    edits = [Edit(number, number, None, START, "Ann", text) for number, text in enumerate(LINKS, 1)]
    wiki.script("importDump.php", write_dump(tmp_path / "links.xml", edits))
    with closing(sqlite3.connect(tmp_path / "my_wiki.sqlite")) as database:
        stored = database.execute("SELECT page_title, el_to FROM externallinks JOIN page ON page_id = el_from")
        opened = {
            (title, URL(re.sub("^//", "http://", address)).hostname.rstrip("."))
            for title, address in stored
            if title != "Main_Page"
        }
    assert opened == {(f"Page_{edit.id}", as_punycode(link.host)) for edit in edits for link in read_links(edit.text)}


@given(st.text("aZ09_-.x/n:", max_size=12), st.sampled_from([".com", ".x", ".0x", ".a/b"]))
def test_the_shortcut_agrees_with_the_library(name, ending):
    assert plain_host(name + ending) in (None, host_at(name + ending))


PIECES = ["http://", "[//", "a.b", "xn--", "<!--", "-->", "&#0;", "&#xD800;", "%00", "%ff", *"@.:/\\|[] я,\0"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2)))
def test_any_text_gives_hosts_that_can_be_stored_and_listed(pieces):
    text = "http://" + "".join(pieces)
    for link in read_links(text):
        assert link.address in addresses(text) and link.text[link.start : link.end] == link.address
        assert re.fullmatch(r"[a-z0-9_.-]+|\[[0-9a-f:]+\]", as_punycode(link.host))
