"""Damaged files either read, or fail with an InputError. The damage is seeded."""

import gzip
import random
import re
import resource
import subprocess
import sys
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.wikis import history, write_dump
from wikivandal.errors import InputError
from wikivandal.history.barnstars import award_signers
from wikivandal.history.elections import read_votes
from wikivandal.history.links import added_links
from wikivandal.profiles import load_profiles
from wikivandal.sources.corpora.account_corpus import read_account_corpus
from wikivandal.sources.corpora.edge_list import read_edge_list
from wikivandal.sources.corpora.edit_corpus import read_edit_corpus
from wikivandal.sources.dumps.history_dump import Dump
from wikivandal.sources.lists.block_table import read_block_table
from wikivandal.sources.lists.names import read_name_list, title_from

PIECES = [
    *b'" , ; < > & &#0; &#xD800; \\ud800 -1 1e999 99999999999999999999999 0001-01-01T00:00:00+23:00 [ http://['.split(),
    *(b"\0", b"\xff", b"\n", b"\r", b"\t", b"\xef\xbb\xbf", b"\xed\xa0\x80", "²".encode(), b"</page>", b"null"),
]
LOG = """<mediawiki><logitem><id>1</id><timestamp>2024-01-01T00:00:00Z</timestamp><comment>spam</comment>
<type>block</type><action>block</action><logtitle>User:A</logtitle><params>infinite</params></logitem>
<logitem><timestamp>2024-01-01T00:00:00Z</timestamp><type>delete</type><action>revision</action>
<params>revision\n1,2\nofield=0\nnfield=3</params></logitem></mediawiki>"""


def read_dump(path):
    with Dump(path) as dump:
        return [revision for _, revisions in dump.histories() for revision in revisions]


def read_log(path):
    with Dump(path) as dump:
        return list(dump.contents())


READERS = {
    "dump": (read_dump, None),
    "log": (read_log, LOG),
    "blocks": (read_block_table, "timestamp,target,reason,indefinite\n2024-01-01 10:00,A,spam,true\n5 May 2020,B,x,0"),
    "edges": (read_edge_list, "% signed\n1 2 -1\n2 3 +1 7\n"),
    "pages": (lambda path: map(title_from, read_name_list(path)), '"A, b"\nhttps://w.invalid/wiki/C_d?title=E\n'),
    "accounts": (
        lambda path: read_account_corpus([path]),
        "username,revid,revtime,pagetitle,links,stiki_score,label\nA,1,2024-01-01T00:00:00Z,https://w/wiki/T,a.org,.5,1",
    ),
    "edits": (
        lambda path: read_edit_corpus([path]),
        '{"id": 1, "old": "a", "new": "b", "timestamp": "2024-01-01", "label": "regular"}',
    ),
}


@pytest.mark.parametrize("name", READERS)
@pytest.mark.slow
def test_damage_gives_records_or_a_message(name, tmp_path):
    (read, sample), path, generator = READERS[name], tmp_path / "file", random.Random(name)
    clean = sample.encode() if sample else write_dump(path, history(("A", "a", "c"), ("B", "b"))).read_bytes()
    path.write_bytes(clean)
    assert list(read(path))
    for _ in range(1000):
        data = clean
        for _ in range(generator.randint(1, 3)):
            at = generator.randrange(len(data) + 1)
            data = data[:at] + generator.choice([b"", *PIECES]) + data[at + generator.choice([0, 0, 1, 4, 20]) :]
        path.write_bytes(data)
        with suppress(InputError):
            list(read(path))


MARKUP = ["[[", "]]", "User:A", "|", "{{", "}}", "<s>", "</s>", "\n#", "\n==Support==\n", "File:Barnstar.png", "100px"]


@given(st.lists(st.sampled_from([*MARKUP, " 10:00, 1 May 2020 (UTC)", "http://a.b", "Category:", "\0", " "])))
def test_any_wikitext_gives_only_names_that_stand_in_it(pieces):
    text, community = "".join(pieces), load_profiles(None).for_wiki("en").community
    names = [vote[0] for vote in read_votes("C", text, community, {"user"})] + list(
        award_signers(text, community, {"user"})
    )
    assert all(name is None or name.startswith("A") for name in names)
    assert added_links([text.encode()], [text.encode()], {"category"}) == ([], [], [])


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20))


PAGE = b"<mediawiki><page><title>T</title><id>1</id><revision><text>"
READ = """
from pathlib import Path
from tests.sources.dumps.test_fuzz import READERS
list(READERS[{!r}][0](Path({!r})))
"""


@pytest.mark.parametrize(
    ("name", "start", "filler", "refusal"),
    [
        ("dump", PAGE, b"word ", "longer than 256 MB"),
        ("blocks", b"timestamp,target,reason\n", b"x", "longer than 16,000,000 characters"),
        ("edits", b'{"id": ' + b"[" * 10**6, b"\n", "not a JSON object"),
    ],
    ids=["text", "line", "json"],
)
@pytest.mark.slow
def test_two_gigabytes_past_a_limit_are_refused_under_a_cap_on_memory(tmp_path, name, start, filler, refusal):
    member = gzip.compress(filler * (10**7 // len(filler)))
    (tmp_path / "bomb").write_bytes(gzip.compress(start) + member * 200)
    code = READ.format(name, str(tmp_path / "bomb"))
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, preexec_fn=cap_memory)
    assert re.search(f"InputError: .*{refusal}", done.stderr), done.stderr
