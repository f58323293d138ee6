"""Invented edits to a real wiki's pages: kinds of spam that few training wikis show, and look-alikes that are no spam.

The phrases are model-written.
"""

import re
import string
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from wikivandal.records import Namespace, Revision

_EDITS_A_KIND = 10
_GOODS = (
    *("online casino", "slot gacor", "poker bonus", "sports betting", "payday loans", "car insurance", "weight loss"),
    *("essay writing service", "buy followers", "cbd oil", "forex trading", "crypto wallet", "replica watches"),
    *(
        "plumber near me",
        "roof repair",
        "dental implants",
        "escort agency",
        "dating site",
        "cheap flights",
        "seo services",
    ),
    *("luxury villas", "divorce lawyer", "vape shop", "keto pills", "carpet cleaning", "wedding dresses", "mod apk"),
    *("günstig kaufen", "kredit ohne schufa", "casino en ligne", "pas cher", "comprar barato", "apuestas deportivas"),
    *(
        "prestiti veloci",
        "tanie kredyty",
        "купить недорого",
        "онлайн казино",
        "nhà cái uy tín",
        "judi online",
        "网上赌场",
    ),
)
_PRAISE = (
    *("Great site, thanks for sharing!", "Very nice post, I will come back", "Good work, keep it up", "Cool page"),
    *("Thank you for this useful information", "Hello admin, best regards", "What a wonderful website you have"),
)
_INTRODUCTIONS = (
    *("I am a student and help with the translations.", "I live in a small town and fix typos when I see them.", ""),
    *("I am a software developer. Leave me a message on my talk page.", "I joined to update the documentation."),
    *("I teach at a school, and in my spare time I write here.", "Ich bin neu hier und helfe bei den Anleitungen."),
)
_HOME_LINKS = (
    *(
        "My home page: {}",
        "* [{} Homepage]",
        "You can find me at [{} my website].",
        "{}",
        "More about me is [{} here].",
    ),
    *("I keep a [{} blog].", "Website: [{}]", "My photos are on [{} my own site]."),
)
_GRAFFITI = (
    "LOL",
    "hi mom",
    "this is so boring",
    "HELLO!!!",
    "Tom was here",
    "you all stink",
    "ASDFGHJKL",
    "haha :)",
    "Hi",
)
_SUPPORT = (
    "customer service",
    "support phone number",
    "helpline number",
    "toll free number",
    "call now",
    "refund desk",
)
_HIDING = (
    *("display:none", "display: none;", "visibility:hidden", "overflow:auto;height:1px;", "font-size:1px;"),
    *("position:absolute;left:-9999px;", "height:0;overflow:hidden", "text-indent:-5000px"),
)
_ENDINGS = (
    "com",
    "com",
    "com",
    "net",
    "org",
    "info",
    "biz",
    "ru",
    "de",
    "co.uk",
    "xyz",
    "top",
    "online",
    "com.au",
    "in",
)
_LABELLED_LINK = re.compile(r"(?<=\[)https?://[^\s\]]+(?= )")
_PLAIN_PHRASE = re.compile(r"(?<=[a-z] )[a-z]{4,} [a-z]{4,}(?= [a-z])")
_SENTENCE = re.compile(r"(?<=[.\n] )[A-Z][\w ,]{25,120}\.")


class Invention(NamedTuple):
    base: Revision | None
    """The revision that it changes; None for the editor's new user page."""
    editor: str
    text: str
    comment: str
    is_spam: bool

    @property
    def namespace(self) -> int:
        return self.base.page.namespace if self.base else Namespace.USER.value


class Inventor:
    def __init__(
        self, seed: str, latest: Sequence[Revision], honest_names: Sequence[str], taken: Sequence[str]
    ) -> None:
        """`latest` holds each page's last revision."""
        self._random = Random(seed)
        self._pages = [each for each in latest if each.text and len(each.text) > 80]
        self._random.shuffle(self._pages)
        texts = [_text(each) for each in self._pages]
        self._sentences = [found for text in texts for found in _SENTENCE.findall(text)[:3]] or ["Hello."]
        self._names, self._used = honest_names, set(taken)

    def invent(self) -> Iterator[Invention]:
        spam: dict[Callable[[str], str | None], float] = {
            # Each with the chance that its author has no account.
            self._filler: 0.9,
            self._hidden: 0.7,
            self._slipped: 0.3,
            self._laid_over: 0.2,
            self._swapped: 0.3,
            self._appended: 0.3,
            self._guest_book: 0.9,
        }
        for _ in range(_EDITS_A_KIND):
            for change, anonymity in spam.items():
                yield from self._changed(change, anonymity, is_spam=True)
            yield from self._changed(self._filler, 0.9, is_spam=True)
            for change, anonymity in ((self._cited, 0.3), (self._listed, 0.3), (self._graffiti, 0.9)):
                yield from self._changed(change, anonymity, is_spam=False)
            yield Invention(None, self._account(), self._support_page(), "", is_spam=True)
            for has_link in (True, True, True, False):
                yield Invention(None, name := self._account(), self._user_page(name, has_link), "", is_spam=False)

    def _changed(self, change: Callable[[str], str | None], anonymity: float, is_spam: bool) -> Iterator[Invention]:
        for place, page in enumerate(self._pages[:200]):
            if text := change(_text(page)):
                editor = self._address() if self._random.random() < anonymity else self._account()
                is_mashed = change == self._guest_book and self._random.random() < 0.7
                comment = "".join(self._random.choices(string.ascii_letters, k=14)) if is_mashed else ""
                yield Invention(self._pages.pop(place), editor, text, comment, is_spam)
                return

    def _filler(self, text: str) -> str:
        digits = "".join(self._random.choices(string.digits, k=self._random.randint(15, 30)))
        token = digits if self._random.random() < 0.2 else self._word()
        return f"{token}\n{text}" if self._random.random() < 0.85 else f"{text}\n{token}"

    def _hidden(self, text: str) -> str:
        links = "\n".join(self._link() for _ in range(self._random.choice((0, 1, 2, 12))))
        tag, style = self._random.choice(("div", "span", "u")), self._random.choice(_HIDING)
        return f'{text}\n<{tag} style="{style}">{links or self._random.choice(_PRAISE)}</{tag}>'

    def _slipped(self, text: str) -> str | None:
        return self._at(_PLAIN_PHRASE, text, lambda words: f"{words} {self._link()}")

    def _laid_over(self, text: str) -> str | None:
        disguise = '<span class="plainlinks">[{} <span style="color:black;text-decoration:none;">{}</span>]</span>'
        form = disguise if self._random.random() < 0.5 else "[{} {}]"
        return self._at(_PLAIN_PHRASE, text, lambda words: form.format(self._shop(self._random.choice(_GOODS)), words))

    def _swapped(self, text: str) -> str | None:
        return self._at(_LABELLED_LINK, text, lambda _: self._shop(self._random.choice(_GOODS)))

    def _appended(self, text: str) -> str:
        return text + self._random.choice(("\n", "\n* ", "\n\n==Links==\n", " ")) + self._link()

    def _guest_book(self, text: str) -> str:
        address = self._shop(goods := self._random.choice(_GOODS))
        link = self._random.choice(
            (f'<a href="{address}">{goods}</a>', f"[url={address}]{goods}[/url]", address, goods)
        )
        message = f"{self._random.choice(_PRAISE)} {link}"
        return message if self._random.random() < 0.6 else f"{text}\n\n{message}"

    def _support_page(self) -> str:
        number = (
            f"+1-8{self._random.randint(10, 88)}-{self._random.randint(200, 999)}-{self._random.randint(1000, 9999)}"
        )
        brand = self._word().capitalize()
        return " ".join(f"{brand} {self._random.choice(_SUPPORT)} {number}" for _ in range(self._random.randint(3, 30)))

    def _graffiti(self, text: str) -> str:
        """Vandalism, which the spam model should leave to the others."""
        words = self._random.choice(_GRAFFITI)
        return self._random.choice((f"{words}\n{text}", f"{text}\n{words}", words))

    def _cited(self, text: str) -> str:
        address = f"https://{self._word()}.org/{self._random.randint(1990, 2030)}/{self._topic()}"
        source = f"<ref>[{address} {self._topic()}]</ref>"
        return f"{text}\n\n{self._random.choice(self._sentences)}{source}"

    def _listed(self, text: str) -> str:
        words = self._random.choice(self._sentences)
        return (
            f"{text}\n* [https://{self._word()}.{self._random.choice(_ENDINGS)}/{self._topic()} {words[:30]}] {words}"
        )

    def _user_page(self, name: str, has_link: bool) -> str:
        owner = re.sub(r"[^a-z]", "", name.lower()) if self._random.random() < 0.5 else self._word()
        home = f"https://{owner or self._word()}.{self._random.choice(('org', 'net', 'com', 'de', 'github.io'))}/"
        greeting = self._random.choice((f"Hi, I am {name}.", "Hello!", f"My name is {name}.", "== About me ==\n", ""))
        work = self._random.choice(
            (f"I work on [[{self._topic()}]].", f"I am interested in {self._topic()}.", *_INTRODUCTIONS)
        )
        link = self._random.choice(_HOME_LINKS)
        gap = self._random.choice((" ", "\n\n"))
        about = " ".join(self._random.choices(self._sentences, k=self._random.choice((0, 0, 1, 2))))
        return f"{greeting} {work} {about}".strip() + (gap + link.format(home) if has_link else " Welcome!")

    def _at(self, pattern: re.Pattern[str], text: str, replace: Callable[[str], str]) -> str | None:
        if not (places := list(pattern.finditer(text))):
            return None
        found = self._random.choice(places)
        return text[: found.start()] + replace(found[0]) + text[found.end() :]

    def _link(self) -> str:
        goods = self._random.choice(_GOODS)
        return f"[{self._shop(goods)} {goods.title() if self._random.random() < 0.3 else goods}]"

    def _shop(self, goods: str) -> str:
        words = re.findall("[a-z]+", goods) or [self._word()]
        name = self._random.choice(("".join(words) + self._word()[:3], "-".join(words), self._word()))
        path = self._random.choice(("", "/", f"/{'-'.join(words)}/", f"/{self._word()}.html"))
        return f"{self._random.choice(('http://www.', 'https://'))}{name}.{self._random.choice(_ENDINGS)}{path}"

    def _topic(self) -> str:
        return str(max(self._random.choice(self._sentences).strip(".").split(), key=len))

    def _word(self) -> str:
        syllables = self._random.randint(2, 5)
        parts = ("bcdfglmnprstvz", "aeiou", ("", "", "", "l", "r", "s", "t", "c"))
        return "".join(self._random.choice(each) for _ in range(syllables) for each in parts)

    def _account(self) -> str:
        """Shaped like the honest names, so that no name gives an invented edit away."""
        while True:
            first, second = (self._random.choice(self._names) for _ in range(2))
            if name := self._new(
                first[: len(first) // 2 + 1] + second[len(second) // 2 :] + "a" * self._random.randrange(2)
            ):
                return name

    def _address(self) -> str:
        while not (
            name := self._new(
                f"198.{self._random.randint(18, 19)}.{self._random.randrange(256)}.{self._random.randrange(256)}"
            )
        ):
            continue
        return name

    def _new(self, name: str) -> str | None:
        if name in self._used:
            return None
        self._used.add(name)
        return name


def _text(revision: Revision) -> str:
    return (revision.text or b"").decode(errors="replace")
