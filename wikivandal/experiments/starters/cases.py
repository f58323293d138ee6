"""Model-written first edits in many languages: adverts, vandalism, and honest twins of both."""

import csv
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from random import Random
from typing import NamedTuple

from wikivandal.features.text_change import changed_lines

_FOLDER = Path(__file__).parent / "examples"
_SHORT_PAGE = 500
_LONGEST_TITLE = 70
_OF_A_KIND = 120
_COVERS = (
    "position:fixed;top:0;left:0;width:100%;height:100%;z-index:{n};background:#000",
    "position: absolute; left: 0; top: 0; width: {n}px; height: {n}px; z-index: {n}",
    "z-index:{n}; inset:0; position:fixed; background:white",
    "position:fixed; width:100vw; height:100vh",
)
_PLAIN_STYLES = (
    "position:relative;width:100%;border:1px solid #ccc",
    "position:absolute;top:4px;right:8px;z-index:5",
    "float:right;width:22em;padding:4px;background:#f8f8f8",
    "width:100%;text-align:center;font-size:90%",
)
_ENDINGS = ("com", "com", "com", "com", "io", "org", "net", "de", "co.uk", "com.br")
_TEMPLATES = ('{| class="wikitable"\n! {{{1}}}\n|}', "<b>{{{title}}}</b><br>{{{text}}}", "<small>{{{1|}}}</small>")


class Case(NamedTuple):
    language: str
    label: str
    """advert, vandalism or honest."""
    editor: str
    title: str
    summary: str
    old: str
    new: str
    is_move: bool = False
    """`old` and `new` are then titles."""
    accepted_links: int = 0
    """Of other newcomers on the page."""


def read_cases(path: Path) -> Iterator[Case]:
    """The language is a column, or else the file's name."""
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE):
            old, new = (row[name].replace("\\n", "\n") for name in ("old", "new"))
            told = (row["label"], row["editor"], row["title"], row["summary"])
            yield Case(row.get("language", path.stem), *told, old, new.replace("{old}", old))


@cache
def training_cases() -> list[Case]:
    written = [case for path in sorted(_FOLDER.glob("*.tsv")) for case in read_cases(path)]
    chance = Random(0)
    return [
        *written,
        *_moves(written, chance),
        *_styles(written, chance),
        *_uploads(written, chance),
        *_lists(written, chance),
    ]


def short_pages(language: str) -> list[str]:
    return [each.old for each in training_cases() if each.language == language and 0 < len(each.old) < _SHORT_PAGE]


def on_a_longer_page(case: Case, others: Sequence[str], chance: Random) -> Case:
    """The written pages are far shorter than real ones."""
    if case.is_move or not 0 < len(case.old) < _SHORT_PAGE:
        return case
    before, after = ("".join(f"{each}\n" for each in chance.choices(others, k=chance.randint(0, 15))) for _ in "ab")
    is_replaced = case.label == "vandalism" and case.old[:10] not in case.new and case.old[-10:] not in case.new
    return case._replace(
        old=f"{before}{case.old}\n{after}", new=case.new if is_replaced else f"{before}{case.new}\n{after}"
    )


def _labelled(cases: Iterable[Case], label: str) -> list[Case]:
    return [case for case in cases if case.label == label and ":" not in case.title]


def _moves(cases: Sequence[Case], chance: Random) -> Iterator[Case]:
    honest = _labelled(cases, "honest")
    insults = [
        each._replace(title=words)
        for each in _labelled(cases, "vandalism")
        for dropped, added in [changed_lines(each.old.encode(), each.new.encode())]
        if 3 < len(words := added.replace(dropped, "").strip()) < _LONGEST_TITLE and "\n" not in words
    ]
    adverts = [each for each in _labelled(cases, "advert") if not each.old and any(map(str.isdigit, each.title))]
    for _ in range(_OF_A_KIND):
        for source in (insults, adverts, honest, honest):
            case, old = chance.choice(source), chance.choice(honest).title
            word = chance.choice(case.title.split())
            better = (f"{old} ({word.lower()})", f"{word} {old.lower()}", old.title(), old[:-1], f"{old}s", case.title)
            new = chance.choice(better) if source is honest else case.title
            reason = f": {case.summary}" if case.summary else ""
            summary = f"{case.editor} moved page [[{old}]] to [[{new}]]{reason}"
            yield case._replace(title=new, summary=summary, old=old, new=new, is_move=True)


def _styles(cases: Sequence[Case], chance: Random) -> Iterator[Case]:
    honest, insults = _labelled(cases, "honest"), _labelled(cases, "vandalism")
    for _ in range(_OF_A_KIND):
        for label, styles in (("vandalism", _COVERS), ("honest", _PLAIN_STYLES)):
            case, style = chance.choice(honest), chance.choice(styles).format(n=chance.choice((2000, 5000, 9999)))
            old = chance.choice((*_TEMPLATES, case.old or case.new))
            shown = chance.choice((f"[[File:{case.editor}.png|{chance.randint(1, 40)}00px]]", "", old))
            shown = chance.choice((shown, chance.choice(insults).new[-30:])) if label == "vandalism" else shown
            box = f'<div style="{style}">{shown}</div>'
            new = box if shown == old else chance.choice((f"{box}{old}", f"{old}\n{box}"))
            yield case._replace(label=label, title=f"Template:{case.title}", old=old, new=new)


def _lists(cases: Sequence[Case], chance: Random) -> Iterator[Case]:
    """Pages that invite newcomers to add their firm or project, and adverts that try their luck there."""
    honest, adverts = _labelled(cases, "honest"), [each for each in _labelled(cases, "advert") if not each.old]
    words = sorted({word for each in honest for word in each.title.split() if word.isascii() and word.isalpha()})

    def entry(label: str = "") -> str:
        name = [word.capitalize() for word in chance.choices(words, k=chance.choice((1, 1, 2, 2, 3)))]
        host = f"{chance.choice(('www.', '', ''))}{''.join(name).lower()}.{chance.choice(_ENDINGS)}"
        remark = chance.choice(("", "", "", f" - {chance.choice(honest).title}", f" - https://blog.{host}/{name[0]}"))
        address = f"{chance.choice(('http', 'https'))}://{host}{chance.choice(('/', ''))}"
        return f"* [{address} {label or ' '.join(name)}]{remark}"

    def advert() -> str:
        return entry(chance.choice((str.lower, str))(chance.choice(adverts).title))

    for number in range(4 * _OF_A_KIND):
        size, is_advert = chance.choice((12, 30, 80, 150, 400)), number % 4 == 0
        # Spammers who follow each other on a page that nobody reads.
        is_overrun = number % 8 == 0
        lines = [advert() if is_overrun else entry() for _ in range(min(size, 30) if is_overrun else size)]
        place, is_unseen = chance.randint(1, len(lines)), is_overrun or (size > 50 and chance.random() < 0.5)
        yield chance.choice(honest)._replace(
            label="advert" if is_advert else "honest",
            old="\n".join(lines),
            new="\n".join([*lines[:place], advert() if is_advert else entry(), *lines[place:]]),
            accepted_links=0 if is_unseen else chance.randint(10, min(size, 90)),
        )


def _uploads(cases: Sequence[Case], chance: Random) -> Iterator[Case]:
    """Files and accounts whose name is the advert, and whose text says little."""
    honest = _labelled(cases, "honest")
    for _ in range(_OF_A_KIND // 2):
        case, word = chance.choice(honest), chance.choice(chance.choice(_labelled(cases, "advert")).title.split())
        number = f"+1-8{chance.choice(('00', '44', '55', '88'))}-555-01{chance.randrange(100):02}"
        upload = case._replace(old="", new=f"== Summary ==\n{case.title}", title=f"File:{case.title}.jpg")
        yield upload
        yield upload._replace(label="advert", title=f"File:{word} {number}.pdf", new=f"== Summary ==\n{word}")
        yield chance.choice(honest)._replace(label="advert", editor=f"{word} {number}")
