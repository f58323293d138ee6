import re
import time
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from wikivandal.history.contacts import read_contacts


def cases():
    """The table's texts are model-written. Characters that cannot be told by eye stand there as escapes."""
    for row in Path(__file__).with_name("contacts.tsv").read_text(encoding="utf-8").splitlines()[1:]:
        text, contacts = row.split("\t")
        text = re.sub(r"\\u(\w{4})", lambda escape: chr(int(escape[1], 16)), text)
        yield text, [] if contacts == "-" else contacts.split("; ")


CASES = list(cases())
PIECES = [*sorted({piece for text, _ in CASES for piece in re.findall(r"\w+|\W", text)}), "\n", "İ", "\ud800", "&#0;"]
CHARACTERS = st.integers(0, 0x1FFFF).map(chr)


@pytest.mark.parametrize(("text", "expected"), CASES)
def test_contacts_are_read(text, expected):
    assert sorted(" ".join(contact[:3]) for contact in read_contacts(text)) == sorted(expected)


def test_a_contact_is_given_as_written():
    contacts = read_contacts("\u200b&#65; Dial ①8\u200b77 555 016&#51;, or see shop[.]com.")
    assert {contact.written for contact in contacts} == {"①8\u200b77 555 016&#51;", "shop[.]com"}


@given(st.lists(st.sampled_from(PIECES) | st.sampled_from([text for text, _ in CASES]) | CHARACTERS))
def test_what_is_written_is_in_the_text(pieces):
    text = "".join(pieces)
    assert all(contact.written and contact.written in text for contact in read_contacts(text))


@given(st.lists(st.sampled_from(["", " ", "-", "~", " - ", "*", "_", "\u200b", "•"]), min_size=11, max_size=11))
def test_spacing_does_not_change_a_number(gaps):
    number = "".join(digit + gap for digit, gap in zip("18775550163", gaps, strict=True))
    assert [contact.value for contact in read_contacts(f"Call {number} now")] == ["+18775550163"]


@pytest.mark.parametrize("piece", ["1", "1 ", "1O", "a.", "a dot ", "one ", "{{a|b.com|", "://a/http", "qq:", "\u200b"])
def test_repetition_is_read_quickly(piece):
    started = time.process_time()
    read_contacts(piece * (50_000 // len(piece)))
    assert time.process_time() - started < 2
