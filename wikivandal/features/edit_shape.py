"""What an edit does to the text, beyond the paper: its place, markup, numbers, links and kinds of word."""

import math
import re

from rapidfuzz.distance import Levenshtein

from wikivandal.features.catalog import Catalog, count, flag, number, share
from wikivandal.features.text_change import TextChange
from wikivandal.features.word_lists import LISTS

_SAMPLE_WORDS = 100
_SAMPLE_HUNKS = 20
_PAIRS = (("[[", "]]"), ("{{", "}}"), ("<ref", "</ref>"), ("<!--", "-->"), ("(", ")"))
_MARKS = (*(mark for pair in _PAIRS for mark in pair), "<", "&", "==", "://")
_CHAT, _FORMAL = LISTS.index("chat"), LISTS.index("formal")
_SYLLABLE_AGAIN = re.compile(r"([^\W\d]{1,4})\1\1")
_CONSONANTS = re.compile(r"[bcdfghjklmnpqrstvwxz]{3,}")
_SENTENCE_ENDS = frozenset(".?!")

FEATURES: Catalog = {
    "old_size": count("size of the page before, in bytes"),
    "tokens_added": count("words and marks added"),
    "tokens_removed": count("words and marks removed"),
    "removed_share": share("part of the changed lines that was removed"),
    "places": count("places changed"),
    "places_replaced": count("places where words were replaced"),
    "only_new_lines": flag("it only adds new lines", "it changes existing lines"),
    "at_start": flag("it adds to the start of a passage", "it leaves the start of the passage alone"),
    "at_end": flag("it adds to the end of a passage", "it leaves the end of the passage alone"),
    "ends_sentence": flag("what was added ends like a sentence", "what was added does not end like a sentence"),
    "wrong_start": flag("a sentence starts with a small letter", "no sentence starts with a small letter"),
    "glued": count("characters stuck onto an existing word"),
    "likeness": share("likeness of the new words to those that they replace"),
    "case_only": flag("only capitals change", "more than capitals change"),
    "numbers_changed": count("numbers changed"),
    "number_jump": number("digits gained by a changed number"),
    "novel_share": share("added words that are new to the page"),
    "distinct_share": share("added words that are not repeats"),
    "word_share": share("plain words in what was added"),
    "mean_word_length": number("mean length of the words added"),
    "removed_word_length": number("mean length of the words removed"),
    "small_words": share("added words in small letters"),
    "capitalised_words": share("added words with a capital"),
    "shouted_words": count("words added in capitals"),
    "repeated_syllables": count("stutters such as hahaha"),
    "consonant_run": count("longest run of consonants"),
    "exclamations": count("exclamation and question marks added"),
    "commas": count("commas and full stops added"),
    "markup_damage": count("brackets or tags left unpaired"),
    "wikilinks_added": count("change in links to pages"),
    "templates_added": count("change in templates"),
    "references_added": count("change in references"),
    "tags_added": count("change in HTML tags and entities"),
    "headings_added": count("change in headings"),
    "urls_added": count("change in outside links"),
    "suspect_words_added": count("vulgar, personal or slang words added"),
    "suspect_words_removed": count("vulgar, personal or slang words removed"),
    "chat_words": count("conversational words added"),
    "chat_share": share("conversational words in what was added"),
    "formal_share": share("reference-work words in what was added"),
    "formal_removed": count("reference-work words removed"),
}


def measure(change: TextChange) -> dict[str, float]:
    return _extent(change) | _replacements(change) | _words(change) | _markup(change) | _register(change)


def _extent(change: TextChange) -> dict[str, float]:
    new, hunks = change.new_tokens, [hunk.new for hunk in change.hunks[:_SAMPLE_HUNKS] if hunk.new]
    starts = [new[span.start] for span in hunks if span.start == 0 or new[span.start - 1] in _SENTENCE_ENDS]
    return {
        "old_size": change.old_size,
        "tokens_added": len(change.inserted),
        "tokens_removed": len(change.removed),
        "removed_share": len(change.removed) / len(change.old_tokens) if change.old_tokens else math.nan,
        "places": len(change.hunks),
        "only_new_lines": not change.old_tokens,
        "at_start": bool(hunks and change.old_tokens and hunks[0].start == 0),
        "at_end": bool(hunks and change.old_tokens and hunks[-1].stop == len(new)),
        "ends_sentence": change.inserted[-1] == "." if hunks else math.nan,
        "wrong_start": any(token[0].islower() for token in starts),
    }


def _replacements(change: TextChange) -> dict[str, float]:
    likeness, glued, numbers, jump = [], 0, 0, 0
    for hunk in change.hunks[:_SAMPLE_HUNKS]:
        if hunk.old and hunk.new:
            old = " ".join(change.old_tokens[hunk.old.start : hunk.old.stop][:_SAMPLE_WORDS])[:200]
            new = " ".join(change.new_tokens[hunk.new.start : hunk.new.stop][:_SAMPLE_WORDS])[:200]
            likeness.append(Levenshtein.normalized_similarity(old.lower(), new.lower()))
            if len(hunk.old) == 1 and len(old) > 1 and (new.startswith(old) or new.endswith(old)):
                glued += len(new) - len(old)
            if old.isdigit() and new.isdigit():
                numbers += 1
                jump = max(jump, len(new) - len(old))
    return {
        "places_replaced": len(likeness),
        "likeness": sum(likeness) / len(likeness) if likeness else math.nan,
        "glued": glued,
        "case_only": bool(likeness) and change.inserted_lower == change.removed_lower,
        "numbers_changed": numbers,
        "number_jump": jump,
    }


def _words(change: TextChange) -> dict[str, float]:
    sample = change.inserted[:_SAMPLE_WORDS]
    words = list(filter(str.isalpha, sample))
    removed = list(filter(str.isalpha, change.removed[:_SAMPLE_WORDS]))
    text = " ".join(words).lower()[:1000]
    tokens, plain = len(change.inserted) or math.nan, len(words) or math.nan
    return {
        "novel_share": len(change.novel) / tokens,
        "distinct_share": len(set(words)) / plain,
        "word_share": len(words) / (len(sample) or math.nan),
        "mean_word_length": sum(map(len, words)) / plain,
        "removed_word_length": sum(map(len, removed)) / (len(removed) or math.nan),
        "small_words": sum(map(str.islower, words)) / plain,
        "capitalised_words": sum(map(str.istitle, words)) / plain,
        "shouted_words": sum(len(word) > 1 for word in filter(str.isupper, words)),
        "repeated_syllables": len(_SYLLABLE_AGAIN.findall(text)),
        "consonant_run": max(map(len, _CONSONANTS.findall(text)), default=0),
        "exclamations": sample.count("!") + sample.count("?"),
        "commas": sample.count(",") + sample.count("."),
    }


def _markup(change: TextChange) -> dict[str, float]:
    old, new = change.old_lines, change.new_lines
    both = old + new
    # Looking for one character is far faster than counting a mark.
    gained = {mark: new.count(mark) - old.count(mark) if mark[0] in both else 0 for mark in _MARKS}
    return {
        "markup_damage": sum([abs(gained[opening] - gained[closing]) for opening, closing in _PAIRS]),
        "wikilinks_added": gained["[["],
        "templates_added": gained["{{"],
        "references_added": gained["<ref"],
        "tags_added": gained["<"] + gained["&"],
        "headings_added": gained["=="],
        "urls_added": gained["://"],
    }


def _register(change: TextChange) -> dict[str, float]:
    added, removed = change.inserted_counts, change.removed_counts
    tokens = len(change.inserted) or math.nan
    return {
        "suspect_words_added": sum(added[:5]),
        "suspect_words_removed": sum(removed[:5]),
        "chat_words": added[_CHAT],
        "chat_share": added[_CHAT] / tokens,
        "formal_share": added[_FORMAL] / tokens,
        "formal_removed": removed[_FORMAL],
    }
