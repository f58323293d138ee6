import gzip
import hashlib
import random
import re
from datetime import UTC, datetime

import pytest

from tests.shared_data import shared
from wikivandal.errors import InputError
from wikivandal.records import Block, EditorKind, Page, Revision, Site, editor_named
from wikivandal.sources.dumps import export_xml
from wikivandal.sources.dumps.history_dump import Dump

SITE = """<siteinfo><sitename>Wiki</sitename><dbname>testwiki</dbname><base>https://wiki.example/Main</base>
<namespaces><namespace key="0"/><namespace key="3">User talk</namespace></namespaces></siteinfo>"""
TIME = "<timestamp>2024-01-31T13:45:00Z</timestamp>"
BLANK = "phoiac9h4m842xq45sp7s6u21eteeq1"
BLANK_SHA1 = hashlib.sha1(b"").digest()
TALKPAGE = "g9i6v69vk0yls3vkoxf49buqqvh11a4"
TALKPAGE_SHA1 = hashlib.sha1(b"{{talkpage}}").digest()


def revision(body="<text>words</text>", number=1):
    return f"<revision><id>{number}</id>{TIME}{body}</revision>\n"


def page(body, number=1, title="Pear"):
    return f"<page><title>{title}</title><id>{number}</id>\n{body}</page>\n"


def export(body, site=SITE):
    return f'<mediawiki xmlns="urn:any" xml:lang="de">{site}\n{body}</mediawiki>'


def histories_of(path):
    with Dump(path) as dump:
        return [(page, list(revisions)) for page, revisions in dump.histories()]


def read(path):
    with Dump(path) as dump:
        return [revision for _, revisions in dump.histories() for revision in revisions], dump


def revisions_of(path):
    return [revision for _, revisions in histories_of(path) for revision in revisions]


@pytest.fixture
def saved(tmp_path):
    def saved(content):
        path = tmp_path / "dump.xml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8", "surrogatepass"))
        return path

    return saved


@pytest.fixture
def read_revision(saved):
    return lambda body: revisions_of(saved(export(page(revision(body)))))[0]


@pytest.mark.parametrize(
    ("folder", "pattern", "pages", "revisions", "hidden_texts"),
    [
        ("exports", "article-pear.xml", 1, 4, 0),
        ("exports", "article-pear-0.10.xml", 1, 1, 0),
        ("exports", "pair-0.10.xml", 2, 4, 0),
        ("exports", "commonswiki-slots.xml", 1, 59, 0),
        ("exports", "simplewiki-hidden-fields.xml", 2, 33, 4),
        ("blocks", "simplewiki-pages-logging.xml", 0, 0, 0),
        ("histories/enwiki", "Rocket-*", 1, 3843, 0),
        ("histories/acewiki", "*.gz", 10371, 86274, 128),
        ("histories/bgwiktionary", "*.gz", 99900, 114479, None),
        ("histories/sailormoon", "*.7z", 1352, 4651, 0),
        ("histories/aawiki-2017", "*.bz2", 508, 1324, None),
        ("histories/aawiki-2026", "*.7z", 507, 1307, None),
    ],
)
@pytest.mark.slow
def test_counts_of_real_dumps(folder, pattern, pages, revisions, hidden_texts):
    paths = list(shared(folder).glob(pattern))
    found = [(each.page.id, each.text_hidden) for path in paths for each in revisions_of(path)]
    assert paths
    assert len({page_id for page_id, _ in found}) == pages
    assert len(found) == revisions
    assert hidden_texts in (None, sum(hidden for _, hidden in found))


def test_every_encoding_and_compression_gives_the_same_revisions():
    expected = revisions_of(shared("exports/article-pyrus.xml"))
    assert len(expected) == 6
    for path in shared("exports").glob("article-pyrus*"):
        assert revisions_of(path) == expected


def test_real_hidden_editors_stubs_and_faults():
    hidden = revisions_of(shared("exports/simplewiki-hidden-fields.xml"))
    assert sum(each.editor is None for each in hidden) == 4
    assert [each.text for each in revisions_of(shared("exports/vecwiki-stub.xml.bz2"))] == [None] * 15
    [loss] = read(shared("exports/undefined-entity.xml"))[1].losses
    assert re.search(r"undefined-entity\.xml: line \d+: .*rsquo", loss)


def test_site(saved):
    with Dump(saved(export(""))) as dump:
        assert dump.site == Site("Wiki", "testwiki", "https://wiki.example/Main", "de", {0: "", 3: "User talk"})
    with Dump(saved("<mediawiki/>")) as dump:
        assert (dump.site, list(dump.histories())) == (Site(), [])


def test_entering_reads_little(saved):
    path = saved(export(page(revision() * 20_000)))
    with Dump(path) as dump:
        assert 0 < dump.bytes_read < path.stat().st_size / 4


def test_every_field(read_revision):
    found = read_revision(
        "<parentid>7</parentid><contributor><username>A_b</username><id>9</id></contributor><minor/>"
        "<comment>why</comment><text>é &lt;b&gt;</text><content><text>slot</text></content><sha1>x</sha1>"
    )
    text, time = "é <b>".encode(), datetime(2024, 1, 31, 13, 45, tzinfo=UTC)
    sha1 = hashlib.sha1(text).digest()
    assert found == Revision(Page(1, 0, "Pear"), 1, 7, time, editor_named("A b"), "why", text, sha1, 6, True)


def test_absent_and_hidden_fields(read_revision):
    bare = read_revision("<parentid>0</parentid>")
    assert (bare.parent_id, bare.editor, bare.comment, bare.text) == (None, None, "", None)
    hidden = read_revision(f'<comment deleted="deleted"/><text deleted="deleted"/><sha1>{TALKPAGE}</sha1>')
    assert (hidden.comment, hidden.text, hidden.sha1, hidden.text_hidden) == (None, None, None, True)


@pytest.mark.parametrize(
    ("contributor", "kind"),
    [
        ("<ip>192.0.2.1</ip>", EditorKind.IP),
        ("<ip>Conversion script</ip>", EditorKind.ACCOUNT),
        ("<id>0</id><username>en&gt;A</username>", EditorKind.IMPORTED),
        ("<username/><id>0</id>", None),
        ("<ip> </ip>", None),
    ],
)
def test_editors(read_revision, contributor, kind):
    editor = read_revision(f"<contributor>{contributor}</contributor>").editor
    assert (editor and editor.kind) == kind


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<text/>", (b"", BLANK_SHA1, 0)),
        (f'<text bytes="0"/><sha1>{BLANK}</sha1>', (b"", BLANK_SHA1, 0)),
        (f'<text bytes="0"/><sha1>{TALKPAGE}</sha1>', (None, TALKPAGE_SHA1, None)),
        ('<text bytes="12"/><sha1/>', (None, None, 12)),
        ('<text bytes="-1"/>', (None, None, None)),
        ('<text id="5"/>', (None, None, None)),
        (f'<text id="5" bytes="12"/><sha1>{TALKPAGE}</sha1>', (None, TALKPAGE_SHA1, 12)),
        (f'<text bytes="12" sha1="{TALKPAGE}"/><content/><sha1>abc</sha1>', (None, TALKPAGE_SHA1, 12)),
        ('<text bytes="0"/><content/><sha1>abc</sha1>', (b"", BLANK_SHA1, 0)),
    ],
)
def test_empty_text_is_blank_only_if_nothing_says_otherwise(read_revision, body, expected):
    found = read_revision(body)
    assert (found.text, found.sha1, found.size) == expected


@pytest.mark.parametrize(("title", "namespace"), [("User_talk:A:b", 3), ("User talk", 0), ("Film: Two", 0)])
def test_namespace_from_title(saved, title, namespace):
    assert histories_of(saved(export(page("", title=title)))) == [(Page(1, namespace, title.replace("_", " ")), [])]


def test_other_elements_are_skipped(saved):
    upload = f"<upload>{TIME}<filename>a</filename></upload>"
    body = upload + revision(number=1) + upload + revision(number=2) + "<discussionthreadinginfo/>"
    found = revisions_of(saved(export("<logitem><id>9</id></logitem>" + page(body) + page(body, 2))))
    assert [(each.page.id, each.id) for each in found] == [(1, 1), (1, 2), (2, 1), (2, 2)]


def test_revisions_may_be_skipped_but_not_read_late(saved):
    with Dump(saved(export("".join(page(revision() * 3, number) for number in (1, 2, 3))))) as dump:
        histories = dump.histories()
        _, untouched = next(histories)
        assert [next(revisions).page.id for _, revisions in histories] == [2, 3]
        with pytest.raises(RuntimeError):
            next(untouched)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "utf-32", "cp1252"])
def test_encodings(saved, encoding):
    content = f'<?xml version="1.0" encoding="{encoding}"?>' + export(page(revision("<text>é€</text>")))
    assert revisions_of(saved(content.encode(encoding)))[0].text == "é€".encode()


@pytest.mark.parametrize(
    "bad", ["\0", "\x0b", "\uffff", "&#1;", "&#x110000;", "\ud800", "\udfff", "&#0;", "&#x00;", "&#xDC00;", "&#55296;"]
)
def test_forbidden_characters_are_replaced(read_revision, bad):
    found = read_revision(f"<comment>{bad}</comment><text>a{bad}b</text>")
    assert (found.comment, found.text) == ("\ufffd", "a\ufffdb".encode())


def test_mending_keeps_what_is_sound_and_warns_once(saved):
    text = "<text>힣 &#55203; &amp;#0; &#60;&#xD83D;&#xDE00; \ud800 @</text>"
    found, dump = read(saved(export(page(revision(text) * 2)).encode("utf-8", "surrogatepass").replace(b"@", b"\xe9")))
    assert [each.text.decode() for each in found] == ["힣 힣 &#0; <😀 \ufffd \ufffd"] * 2
    assert (dump.losses, len(dump.warnings)) == ([], 1)


def test_tags_inside_comments_and_cdata_are_text_wherever_chunks_end(saved, monkeypatch):
    trap = "</text></revision></page><page><title>X</title>"
    content = export(page(f"<!-- {revision(number=9)} -->" + revision(f"<text><![CDATA[{trap}]]></text>") * 9))
    for size in (1, 7, 50):
        chunks = [content[start : start + size].encode() for start in range(0, len(content), size)]
        monkeypatch.setattr(export_xml, "copy", lambda _, chunks=chunks: iter(chunks))
        assert [each.text.decode() for each in revisions_of(saved(content))] == [trap] * 9


def test_namespaces_as_other_libraries_write_them(saved):
    plain = export(page(revision() + revision(number=2)))
    expected = revisions_of(saved(plain))
    assert revisions_of(saved(re.sub(r"<(/?)", r"<\1ns0:", plain).replace("xmlns=", "xmlns:ns0="))) == expected
    assert revisions_of(saved(re.sub("<(page|siteinfo)>", r'<\1 xmlns="urn:any">', plain))) == expected


def test_log_items_among_pages_are_read(saved):
    item = f"<logitem>{TIME}<type>block</type><action>block</action><logtitle>User:A</logtitle></logitem>"
    with Dump(saved(export(item + page(revision()) + item))) as dump:
        assert [isinstance(each, Block) for each in dump.contents()] == [True, False, True]


FAULTS = {
    "is empty": " \n",
    "HTML page": "<!DOCTYPE html>\n<html><body>429</body></html>",
    "root is <api>": '<?xml version="1.0"?><!-- saved --><api/>',
    "starts with 'a,b": "a,b\n1,2",
    "DOCTYPE": '<!DOCTYPE mediawiki [<!ENTITY a "b">]><mediawiki>&a;</mediawiki>',
    "unknown encoding": '<?xml version="1.0" encoding="klingon"?><mediawiki/>',
    "ends before the export does": export(page(revision()))[:-5],
}


@pytest.mark.parametrize("cause", FAULTS)
def test_faults_are_named(saved, cause):
    with pytest.raises(InputError, match=rf"dump\.xml: .*{cause}"):
        histories_of(saved(FAULTS[cause]))


FLAWS = {
    "line 3: the page id is missing": page(revision(), number=""),
    "line 4: the revision id is missing": page(revision(number="")),
    "'x' is not a whole number": page(revision(number="x")),
    "out of range": page(revision(number=2**63)),
    "no title": page(revision(), title=""),
    "title .* limit of 1,000 bytes": page(revision(), title="é" * 501),
    "user name .* limit": page(revision(f"<contributor><username>{'x' * 1001}</username></contributor>")),
    "timestamp is missing": page(revision()).replace(TIME, ""),
    "is not a time": page(revision()).replace("2024", "soon"),
    "outside any page": revision(),
    "Pear is not closed": page("").replace("</page>", ""),
    "lacks one end": page(revision().replace("</revision>", "<!--")),
    "256 deep": page(revision("<a>" * 300 + "</a>" * 300)),
    "export before this one breaks off": "<mediawiki>",
    "a log item is lost": "<logitem><type>block</type><timestamp>soon</timestamp></logitem>",
}


@pytest.mark.parametrize("cause", FLAWS)
def test_a_flaw_is_named_and_the_rest_is_read(saved, cause):
    found, dump = read(saved(export(FLAWS[cause] + page(revision(number=7), 2, "Plum"))))
    assert [(each.page.title, each.id) for each in found] == [("Plum", 7)]
    assert len(dump.losses) == 1 and re.search(rf"dump\.xml: .*{cause}", dump.losses[0])


@pytest.mark.parametrize("hole", ["", "\0" * 40])
def test_a_hole_between_two_pages_puts_no_revision_on_the_wrong_one(saved, hole):
    pages = [page(revision(number=n), n, f"P{n}") for n in (1, 2, 3)]
    second = pages[1].partition("</id>")[2] if hole else pages[1].removeprefix("<page>")
    found, dump = read(saved(export(pages[0].replace("</page>", hole) + second + pages[2])))
    assert [(each.page.id, each.id) for each in found] == [(1, 1), (3, 3)] and dump.losses


def test_an_unescaped_comment_swallows_no_page(saved):
    pages = [page(revision(f"<text>{text}</text>", n), n) for n, text in enumerate(["<!--", "b", "-->"], 1)]
    assert [each.text for each in revisions_of(saved(export("".join(pages))))] == [None, b"b", b"-->"]


def test_a_resumed_scrape_loses_nothing(saved):
    whole = page(revision() + revision(number=2))
    found, dump = read(saved(export(whole.rpartition("ords")[0] + whole)))
    assert ([each.id for each in found], dump.losses, len(dump.warnings)) == ([1, 1, 2], [], 1)


@pytest.mark.parametrize(("words", "size"), [(1_900_000, 9_500_000), (2_100_000, None), (15_000_000, None)])
def test_an_oversize_text_costs_only_itself(saved, words, size):
    body = revision(f"<text>{'word ' * words}</text><sha1>{TALKPAGE}</sha1>") + revision(number=2)
    found, dump = read(saved(export(page(body))))
    assert [each.size for each in found] == [size, 5] and not dump.warnings
    assert size or (found[0].sha1 == TALKPAGE_SHA1 and "10 MB, so a revision of Pear" in dump.losses[0])


def complete_pages_before_fault(path):
    complete = []
    with pytest.raises(InputError), Dump(path) as dump:
        for page, revisions in dump.histories():
            assert len(list(revisions)) == 2
            complete.append(page.id)
    return complete


def test_every_truncation_keeps_exactly_the_complete_pages(saved):
    content = export(page(revision() * 2, 1) + page(revision() * 2, 2))
    for length in range(len(content)):
        cut = content[:length]
        assert len(complete_pages_before_fault(saved(cut))) == cut.count("</page>")


@pytest.mark.parametrize("junk", ["&bad;", "<>", "\x01", "<!--", "<![CDATA["])
def test_junk_anywhere_costs_one_page_at_most_and_never_silently(saved, junk):
    pages = [page(revision(number=2 * n) + revision(number=2 * n + 1), n, f"P{n}") for n in (1, 2, 3)]
    expected = {(each.page.id, each.id) for each in revisions_of(saved(export("".join(pages))))}
    for position in range(len(pages[1])):
        found, dump = read(saved(export(pages[0] + pages[1][:position] + junk + pages[1][position:] + pages[2])))
        ids = {(each.page.id, each.id) for each in found}
        assert {each for each in expected if each[0] != 2} <= ids <= expected
        assert ids == expected or dump.losses


def test_pages_before_a_fault_of_the_compression_are_kept(saved):
    assert complete_pages_before_fault(saved(gzip.compress(export(page(revision() * 2)).encode())[:-4])) == [1]


@pytest.mark.parametrize("suffix", [".xml", "-utf16.xml", ".xml.7z", ".xml.bz2", ".xml.gz", ".xml.xz"])
def test_random_damage_gives_revisions_or_an_input_error(saved, suffix):
    original = shared(f"exports/article-pyrus{suffix}").read_bytes()
    chance = random.Random(suffix)
    refused = 0
    for _ in range(100):
        start = chance.randrange(len(original))
        damaged = original[:start] + chance.randbytes(2) + original[start + chance.randrange(1, 4) :]
        try:
            dump = read(saved(damaged))[1]
            refused += bool(dump.losses or dump.warnings)
        except InputError:
            refused += 1
    assert refused
