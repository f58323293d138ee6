"""Invented names and wikitext, and the changes that editors make to a text."""

import re
from collections.abc import Sequence
from random import Random


def _words(text: str) -> list[str]:
    return text.split()


_SYLLABLES = _words("zor blen quil vash trem plo wex dru fen glim yor snev ulm brax kip thu ozz mir jub nax eld vo")
_TOPICS = _words("river village festival railway island castle observatory orchestra glacier library market canal")
_NOUNS = _TOPICS + _words("council harbour bridge archive valley guild school mill survey tower road garden museum")
_ADJECTIVES = _words("northern small former coastal wooden annual public narrow early regional modern eastern old")
_VERBS = _words("replaced joined supplied crossed funded described bordered housed restored surveyed served enlarged")
_SILLY = _words("lol poop stupid BORING hahaha smells bananas sucks yolo dumb cheese!!! awesome hi butt")
_GOODS = _words("loans pills casino essays watches roofing travel fitness")
_PITCHES = ("Best {} at low prices", "Buy cheap {} online today", "Trusted {} experts")
_LINK_LABELS = ("Official site", "Visitor guide", "More information")
_REMARKS = ("Is there a source for the {}?", "I have reworded the part on the {}.", "The {} needs its own section.")
_LONG_ARTICLE_PARAGRAPHS = 7


class Prose:
    """Each change takes a text and returns another. Paragraphs are separated by blank lines; the last is a footer."""

    def __init__(self, random: Random, titles: Sequence[str]) -> None:
        self._random = random
        self._titles = titles

    def name(self) -> str:
        return "".join(self._random.choices(_SYLLABLES, k=self._random.randint(2, 4))).capitalize()

    def title(self) -> str:
        return f"{self.name()} {self._random.choice(_TOPICS)}"

    def brand(self) -> str:
        return self.name() + self._random.choice(_GOODS)

    def article(self, title: str) -> str:
        topic = title.split()[-1]
        lead = f"'''{title}''' is the {self._random.choice(_ADJECTIVES)} {topic} of {self.name()}. {self.sentence()}"
        body = [f"{self.sentence()} {self.sentence()}{self._reference()}" for _ in range(self._random.randint(1, 3))]
        return "\n\n".join([lead, *body, f"== References ==\n<references />\n[[Category:{topic.capitalize()} stubs]]"])

    def sentence(self) -> str:
        pick = self._random.choice
        is_linked = self._titles and self._random.random() < 0.3
        target = f"[[{pick(self._titles)}]]" if is_linked else f"the {pick(_NOUNS)} of {self.name()}"
        return f"The {pick(_ADJECTIVES)} {pick(_NOUNS)} {pick(_VERBS)} {target} in {self._year()}."

    def remark(self) -> str:
        return self._random.choice(_REMARKS).format(self._random.choice(_NOUNS))

    def expand(self, text: str) -> str:
        paragraphs = text.split("\n\n")
        if len(paragraphs) < _LONG_ARTICLE_PARAGRAPHS and self._random.random() < 0.3:
            paragraphs.insert(max(1, len(paragraphs) - 1), f"{self.sentence()} {self.sentence()}")
            return "\n\n".join(paragraphs)
        return self._append(text, f" {self.sentence()}")

    def cite(self, text: str) -> str:
        return self._append(text, self._reference())

    def reword(self, text: str) -> str:
        return self._replace(text, rf"\b({'|'.join(_VERBS)})\b", self._random.choice(_VERBS))

    def change_number(self, text: str) -> str:
        return self._replace(text, r"\b1\d{3}\b", self._year())

    def trim(self, text: str) -> str:
        paragraphs = text.split("\n\n")
        if len(paragraphs) < _LONG_ARTICLE_PARAGRAPHS:
            return self._replace(text, r" The [^.\n]*\.", "")
        del paragraphs[self._random.randrange(1, len(paragraphs) - 1)]
        return "\n\n".join(paragraphs)

    def move_paragraph(self, text: str) -> str:
        paragraphs = text.split("\n\n")
        if len(paragraphs) > 3:
            paragraphs.insert(1, paragraphs.pop(-2))
        return "\n\n".join(paragraphs)

    def tidy(self, text: str) -> str:
        return self._replace(text, r"(?<!\}\})</ref>", " {{Link checked}}</ref>")

    def blank(self, text: str) -> str:
        paragraphs = text.split("\n\n")
        return "\n\n".join(paragraphs[: self._random.randrange(len(paragraphs))])

    def add_silly_words(self, text: str) -> str:
        words = " ".join(self._random.choices(_SILLY, k=self._random.randint(1, 5)))
        return self._replace(text, r"(?<=\bthe) ", f" {words.upper() if self._random.random() < 0.3 else words} ")

    def mash_keys(self, text: str) -> str:
        return self._append(text, " " + "".join(self._random.choices("asdfghjkl", k=self._random.randint(5, 40))))

    def add_link(self, text: str, site: str, is_pushy: bool) -> str:
        label = self._random.choice(_PITCHES if is_pushy else _LINK_LABELS).format(self._random.choice(_GOODS))
        link = f"[https://www.{site.lower()}.example/ {label}]"
        return self._append(text, f"<ref>{link}</ref>" if self._random.random() < 0.35 else f" {link}")

    def _year(self) -> str:
        return str(self._random.randint(1700, 1999))

    def _reference(self) -> str:
        site = self._random.choice([*_NOUNS[:6], self.name().lower()])
        return f"<ref>[https://{site}-records.example/{self._random.randrange(1000)} {self.title()}]</ref>"

    def _append(self, text: str, addition: str) -> str:
        paragraphs = text.split("\n\n")
        paragraphs[self._random.randrange(max(1, len(paragraphs) - 1))] += addition
        return "\n\n".join(paragraphs)

    def _replace(self, text: str, pattern: str, replacement: str) -> str:
        matches = list(re.finditer(pattern, text))
        if not matches:
            return text
        match = self._random.choice(matches)
        return text[: match.start()] + replacement + text[match.end() :]
