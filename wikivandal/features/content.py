"""What an edit wrote, as the spam model reads it. It holds no words, so it may outlive a deleted page's text."""

import math
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from itertools import islice, repeat
from typing import NamedTuple

from wikivandal.features import contacts, edit_shape, layout, mola_velasco
from wikivandal.features.catalog import Catalog, count, flag, number, share
from wikivandal.features.domains import registered_domain
from wikivandal.features.edit_context import typed_part
from wikivandal.features.text_change import TextChange
from wikivandal.history.addresses import Link, read_links

_MOST_TERMS = 150
_MOST_LINK_TERMS = 40
_MOST_LINKS_READ = 20
_MOST_DOMAINS = 50
_MOST_CHARACTERS = 50_000
_CONTEXT = 300
_SHUFFLES = (0x00000000, 0x1F123BB5, 0x3C6EF372, 0x5A827999, 0x7FFFFFFF)
_BAND_TERMS = 3
_SCHEMES = frozenset(["http", "https"])
_FEWEST_TERMS_TO_MATCH = 4

_LABEL = re.compile(r" +([^\]\n]{1,200})\]|[\"']?[>\]]([^<\[\n]{1,200})(?:</a|\[/)")
_TAG = re.compile(r"<[^<>]*>")
_WORD = re.compile(r"[^\W\d_]{3,}")
# A pattern is only tried if the text has one of the words before it.
_HIDING = {
    "display:none": ("display", r"display\s*:\s*none"),
    "visibility:hidden": ("visibility", r"visibility\s*:\s*hidden"),
    "a box of no size": ("height width", r"(?<![-\w])(?:height|width)\s*:\s*[0-4](?:px|pt)?\s*[;\"']"),
    "text moved off the screen": ("left top indent", r"(?:left|top|indent)\s*:\s*-\d{3,}"),
    "unreadably small text": ("font-size", r"font-size\s*:\s*(?:[0-3](?:px|pt)?\s*[;\"']|0?\.[0-2])"),
    "links disguised as plain text": ("text-decoration", r"//[^\]\n]{1,400}text-decoration\s*:\s*none"),
}
_HIDING_PATTERNS = {name: re.compile(pattern, re.IGNORECASE) for name, (_, pattern) in _HIDING.items()}
_FOREIGN_LINK = re.compile(r"<a\s+href|\[(?:url|link)[=\]]|\[\[https?:|\]\(https?:", re.IGNORECASE)
_BREAK = re.compile(r"<br", re.IGNORECASE)
_LOOKALIKE = "\u0250-\u02af\u0370-\u058f\u13a0-\u167f\u1d00-\u1d7f\u2160-\u217f\uff21-\uff5a"
_MIXED_SCRIPTS = re.compile(f"[a-z][{_LOOKALIKE}]+[a-z]|\\b[{_LOOKALIKE}][a-z]{{2}}")
_CASE_FLIP = re.compile(r"[a-z][A-Z]|\d[A-Za-z]")
_SIGNATURE = re.compile(r"\d\d[:.]\d\d\b[^\n()]{0,30}\([A-Z]{3,5}\)")
_PHONE = re.compile(r"(?<![\w/.=-])\+?\(?\d{1,3}\)?[ .-]{1,3}\(?\d{3}\)?[ .-]{1,3}\d{3}[ .-]{1,3}\d{4}\b")
# Parts of those two that are many times faster to look for.
_HAS_TIME_ZONE = re.compile(r"\([A-Z]{3,5}\)").search
_HAS_PHONE_ENDING = re.compile(r"\d\d\d[ .-]{1,3}\d{4}").search

OWN: Catalog = {
    "links_added": count("outside links added"),
    "domains_added": count("domains linked"),
    "links_to_one_domain": count("links to one domain"),
    "link_density": share("outside links in what was added"),
    "links_removed": count("outside links removed"),
    "link_swapped": flag("a link was swapped for one to another domain", "no link was swapped"),
    "domain_on_page": share("linked domains that the page had already"),
    "link_in_sentence": share("links placed inside a sentence"),
    "link_in_list": share("links that are list items"),
    "link_in_citation": share("links inside a reference, template or table"),
    "link_labelled": share("links with a label"),
    "label_words": number("words in the links' labels"),
    "label_small": share("link labels in small letters"),
    "label_was_text": share("links laid over words that were there before"),
    "label_in_address": share("words of the labels that the URLs repeat"),
    "link_depth": number("depth of the linked paths"),
    "link_hyphens": number("hyphens in the linked URLs"),
    "domain_length": number("length of the linked domains"),
    "commercial_domain": share("links to .com, .net, .biz or .info"),
    "foreign_link_markup": count("links in HTML or forum markup, which a wiki does not render"),
    "hidden_markup": flag("markup hides or disguises what was added", "nothing is hidden by markup"),
    "line_breaks": count("HTML line breaks added"),
    "wiki_markup": share("wiki markup in what was added"),
    "mixed_scripts": count("words with look-alike letters of another script"),
    "words_written": count("distinct words added"),
    "longest_line": count("length of the longest line added"),
    "is_new_page": flag("it makes a new page", "it changes a page"),
    "at_page_start": flag("it writes at the top of the page", "it leaves the top of the page alone"),
    "at_page_end": flag("it writes at the end of the page", "it leaves the end of the page alone"),
    "cuts_at_ampersand": flag("it cuts the text off at an ampersand, as faulty bots do", "it cuts nothing off"),
    "drops_plus_signs": flag("it loses the text's plus signs, as faulty bots do", "it keeps plus signs"),
    "typed_words": count("words typed in the summary"),
    "summary_case_flips": share("random-looking capitals and digits in the summary"),
    "summary_is_link": flag("the summary holds a URL", "the summary holds no URL"),
    "phone_numbers": count("telephone numbers added"),
    "is_signed": flag("it adds a signed comment", "it adds no signature"),
}
_SHAPE = mola_velasco.FEATURES | edit_shape.FEATURES
_BORROWED = (
    *("size_increment", "size_ratio", "tokens_added", "tokens_removed", "removed_share", "places", "only_new_lines"),
    *("novel_share", "word_share", "mean_word_length", "small_words", "capitalised_words", "longest_word"),
    *("digit_ratio", "upper_to_all", "wikilinks_added", "templates_added", "headings_added", "compressibility"),
    *("consonant_run", "likeness"),
)
LATER: Catalog = contacts.FEATURES | layout.FEATURES
FEATURES: Catalog = OWN | {name: _SHAPE[name] for name in _BORROWED} | LATER
"""In their stored order. A deleted page cannot be measured again, so new ones go at the end."""


class Content(NamedTuple):
    values: tuple[float, ...]
    terms: list[int]
    """Hashes of the distinct words added, in order."""
    link_terms: list[int]
    """The same for the words in the links' labels and addresses."""
    bands: list[int]
    """Near-identical texts very likely share one of these."""
    domains: list[str]
    """Registered domains, the most linked first."""
    hiding: str | None
    """Our own name for the markup that hides what was added."""
    contacts: list[str]
    """In their stored form."""

    @property
    def pointers(self) -> list[str]:
        """All the places that it sends its reader to."""
        return list(dict.fromkeys([*self.domains, *self.contacts]))


def measure(
    change: TextChange, old: bytes, new: bytes, comment: str | None, shape: Mapping[str, float], naming: contacts.Naming
) -> Content:
    """`shape` holds the edit model's measures of the same change."""
    added, dropped = change.new_lines[:_MOST_CHARACTERS], change.old_lines[:_MOST_CHARACTERS]
    before = {link.address: link for link in read_links(dropped)}
    after = {link.address: link for link in read_links(added)}
    links = [link for address, link in after.items() if address not in before and address.encode() not in old]
    lost = [link for address, link in before.items() if address not in after and address.encode() not in new]
    domains = Counter(registered_domain(link.host) for link in links)
    given = contacts.measure(added if change.inserted else "", dropped, old, naming)
    words = _distinct_words(change.inserted_lower[: 4 * _MOST_TERMS])
    hiding = _hiding(added, dropped)
    values = {
        **shape,
        "links_added": len(links),
        "domains_added": len(domains),
        "links_removed": len(lost),
        "hidden_markup": hiding is not None,
        "words_written": len(words),
        **_markup(change, added, dropped),
        **_place(change, old, new),
        **_summary(comment),
        **given.values,
        **layout.measure(change, added, dropped, old, naming),
    }
    link_words: list[str] = []
    if links:
        labels = [_label(link) for link in links[:_MOST_LINKS_READ]]
        values |= _links(links[:_MOST_LINKS_READ], labels, dropped)
        values |= {
            "links_to_one_domain": max(domains.values()),
            "link_density": len(links) / (len(links) + max(0, len(change.inserted) - 8 * len(links)) / 8),
            "link_swapped": bool({registered_domain(link.host) for link in lost} - domains.keys()),
            "domain_on_page": _mean(domain.encode() in old for domain in islice(domains, _MOST_LINKS_READ)),
        }
        for link, label in zip(links, labels, strict=False):
            link_words += _WORD.findall(f"{label} {link.path}".lower())
    domains.update(map(registered_domain, given.linked_hosts))
    terms = _hashes(islice(words, _MOST_TERMS))
    return Content(
        tuple(map(values.get, FEATURES, repeat(math.nan))),
        terms,
        _hashes(islice(dict.fromkeys(link_words), _MOST_LINK_TERMS)),
        _bands(terms),
        [domain for domain, _ in domains.most_common(_MOST_DOMAINS)],
        hiding,
        given.stored,
    )


def _hashes(words: Iterable[str]) -> list[int]:
    """Stored models depend on these hashes."""
    return [zlib.crc32(word.encode(errors="replace")) >> 1 for word in words]


def _bands(terms: list[int]) -> list[int]:
    """A min-hash: each band stands for the few terms that come first in one fixed shuffle."""
    if len(terms) < _FEWEST_TERMS_TO_MATCH:
        return []
    firsts = (sorted(terms, key=shuffle.__xor__)[:_BAND_TERMS] for shuffle in _SHUFFLES)
    return [zlib.crc32(repr(each).encode()) >> 1 for each in firsts]


def _distinct_words(tokens: list[str]) -> list[str]:
    return [each for each in dict.fromkeys(tokens) if each[0].isalpha() and "/" not in each and each not in _SCHEMES]


def _mean(values: Iterable[float]) -> float:
    found = list(values)
    return sum(found) / len(found) if found else math.nan


def _hiding(added: str, dropped: str) -> str | None:
    if "style" not in (lower := added.lower()):
        return None
    possible = (name for name, (words, _) in _HIDING.items() if any(word in lower for word in words.split()))
    return next((name for name in possible if _gained(_HIDING_PATTERNS[name], added, dropped)), None)


def _gained(pattern: re.Pattern[str], added: str, dropped: str) -> int:
    found = len(pattern.findall(added))
    return found and max(0, found - len(pattern.findall(dropped)))


def _label(link: Link) -> str:
    found = _LABEL.match(link.text, link.end)
    return _TAG.sub("", found[1] or found[2]).strip("' ") if found else ""


def _links(links: list[Link], labels: list[str], dropped: str) -> dict[str, float]:
    text = links[0].text
    leads = [text[max(0, link.start - _CONTEXT) : link.start].rpartition("\n")[2].rstrip("[") for link in links]
    tails = [text[link.end : link.end + _CONTEXT].partition("\n")[0].partition("]")[2] for link in links]
    domains = [registered_domain(link.host) for link in links]
    labelled = [(link.address.lower(), label) for link, label in zip(links, labels, strict=True) if label]
    return {
        "link_in_sentence": _mean(
            lead.rstrip()[-1:].isalpha() and tail.lstrip()[:1].isalpha()
            for lead, tail in zip(leads, tails, strict=True)
        ),
        "link_in_list": _mean(lead[:1] in ("*", "#", ":", ";") for lead in leads),
        "link_in_citation": _mean("<ref" in lead or "{{" in lead or lead.lstrip()[:1] == "|" for lead in leads),
        "link_labelled": len(labelled) / len(links),
        "label_words": _mean(len(label.split()) for _, label in labelled),
        "label_small": _mean(label.islower() for _, label in labelled),
        "label_was_text": _mean(label in dropped and f"{label}]" not in dropped for _, label in labelled),
        "label_in_address": _mean(word in url for url, label in labelled for word in _WORD.findall(label.lower())),
        "link_depth": _mean(link.path.rstrip("/.,)").count("/") for link in links),
        "link_hyphens": _mean(link.address.count("-") for link in links),
        "domain_length": _mean(len(domain.partition(".")[0]) for domain in domains),
        "commercial_domain": _mean(domain.endswith((".com", ".net", ".biz", ".info")) for domain in domains),
    }


def _markup(change: TextChange, added: str, dropped: str) -> dict[str, float]:
    gained = partial(_gained, added=added, dropped=dropped)
    inserted = change.inserted
    marks = sum(map(inserted.count, ("[[", "{{", "|", "*", "="))) - added.count("[[http")
    may_have_phone = len(inserted) > 1 and _HAS_PHONE_ENDING(added) and any(map(str.isdigit, added[:2000]))
    return {
        "foreign_link_markup": gained(_FOREIGN_LINK) if "//" in added else 0,
        "line_breaks": gained(_BREAK) if "<" in added else 0,
        "wiki_markup": max(0, marks) / len(inserted) if inserted else math.nan,
        "phone_numbers": gained(_PHONE) if may_have_phone else 0,
        "is_signed": ":" in added and bool(_HAS_TIME_ZONE(added)) and gained(_SIGNATURE) > 0,
        "mixed_scripts": 0 if added.isascii() else gained(_MIXED_SCRIPTS),
        "longest_line": max(map(len, added.split("\n"))) if not dropped.strip() else math.nan,
    }


def _place(change: TextChange, old: bytes, new: bytes) -> dict[str, float]:
    if not old:
        return {"is_new_page": 1}
    # A bot that posts the form without encoding it turns each plus into a space, and ends at the first ampersand.
    before, after = change.old_lines.replace("+", " "), change.new_lines
    is_start = before.startswith(after)
    return {
        "is_new_page": 0,
        "at_page_start": old[:4] != new[:4],
        "at_page_end": old.rstrip()[-12:] != new.rstrip()[-12:],
        "cuts_at_ampersand": is_start and before[len(after) :].lstrip().startswith("&"),
        "drops_plus_signs": is_start and "+" in change.old_lines[: len(after)],
    }


def _summary(comment: str | None) -> dict[str, float]:
    if comment is None:
        return {}
    typed = typed_part(comment)
    return {
        "typed_words": len(typed.split()),
        "summary_case_flips": len(_CASE_FLIP.findall(typed)) / len(typed) if typed else math.nan,
        "summary_is_link": "://" in typed,
    }
