"""Who edits the simulated wiki, when, and how the others respond."""

import heapq
import itertools
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from random import Random

from wikivandal.records import Block, EditorKind, editor_named
from wikivandal.sources.simulated.export import Edit
from wikivandal.sources.simulated.prose import Prose

Activity = Iterator[float]
"""Yields the seconds to wait before each thing that it does."""

_NEW_YEAR = datetime(2025, 1, 1, tzinfo=UTC)
_MINUTE, _HOUR, _DAY, _YEAR = 60, 3600, 86_400, 365 * 86_400
_DOCUMENTATION_NETWORKS = ("192.0.2", "198.51.100", "203.0.113")
_ROLLBACK = "Reverted edits by [[Special:Contributions/{editor}|{editor}]] to last version by {earlier}"
_UNDO = "Undid revision {id} by [[Special:Contributions/{editor}|{editor}]]"
_REVERT_SUMMARIES = {
    "vandal": (_ROLLBACK, _UNDO, "rv vandalism", "rvv", f"{_UNDO}: vandalism"),
    "spammer": (_ROLLBACK, _UNDO, "rv spam", f"{_UNDO}: linkspam"),
    "honest": (_ROLLBACK, _UNDO, f"{_UNDO}: unsourced", "Reverted good faith edits; please discuss first"),
}
_BLOCK_REASONS = {
    "vandal": ("Vandalism-only account", "[[Project:Vandalism|Vandalism]]", "vandalism after final warning"),
    "spammer": ("Spam / advertising-only account", "Adding spam links", "Using the wiki for promotion"),
    "newcomer": ("Username policy", "Open proxy", "Compromised account", "Self-requested block"),
}


class Community:
    """Roles overlap on purpose: honest editors blunder and get reverted, and bad ones do some good and get away."""

    def __init__(self, seed: int, scale: float) -> None:
        self.histories: dict[str, list[Edit]] = {}
        self.blocks: list[Block] = []
        self.roles: dict[str, str] = {}
        self._random = Random(seed)
        self._articles: list[str] = []
        self._prose = Prose(self._random, self._articles)
        self._blocked: set[str] = set()
        self._agenda: list[tuple[float, int, str, Activity]] = []
        self._tickets = itertools.count()
        self._revision_ids = itertools.count(1)
        self._now = 0.0
        self._regulars = [self._join("regular") for _ in range(max(2, round(40 * scale)))]
        self._patrollers = [self._join("patroller") for _ in range(max(2, round(8 * scale)))]
        self._plan(scale)

    def live_a_year(self) -> None:
        while self._agenda and self._agenda[0][0] < _YEAR:
            self._now, _, editor, activity = heapq.heappop(self._agenda)
            if editor not in self._blocked and (wait := next(activity, None)) is not None:
                self._schedule(editor, activity, wait)

    def _plan(self, scale: float) -> None:
        def times(count: int) -> range:
            return range(max(1, round(count * scale)))

        for number in times(150):
            author = self._random.choice(self._regulars)
            self._schedule(author, self._create_article(author), self._random.uniform(0, 60 * _DAY) if number else 0)
        for group, sittings in ((self._regulars, 900), (self._patrollers, 130)):
            # Zipf's law: a few do most of the work.
            weights = [1 / rank for rank in range(1, len(group) + 1)]
            for editor in self._random.choices(group, weights, k=len(times(sittings))):
                self._sometime(editor, self._sitting(editor))
        for bot in [self._join("bot", lambda: f"{self._prose.name()}Bot") for _ in range(2)]:
            for _ in times(6):
                self._sometime(bot, self._bot_run(bot))
        for _ in times(350):
            newcomer = self._join("newcomer", self._random.choices(self._name_makers(), (6, 2.5, 1.5))[0])
            self._sometime(newcomer, self._newcomer(newcomer))
        for _ in times(150):
            vandal = self._join("vandal", self._random.choices(self._name_makers(), (8, 1.2, 0.8))[0])
            self._sometime(vandal, self._vandal(vandal))
        for _ in times(70):
            is_branded = self._chance(0.6)
            spammer = self._join("spammer", self._prose.brand if is_branded else None)
            self._sometime(spammer, self._spammer(spammer, spammer if is_branded else self._prose.brand()))
        for _ in times(8):
            first, second = self._random.sample(self._regulars, 2)
            self._sometime(first, self._edit_war(first, second))

    def _create_article(self, author: str) -> Activity:
        yield 0
        while (title := self._prose.title()) in self.histories:
            continue
        self._save(title, author, self._prose.article(title), "New article")
        self._articles.append(title)

    def _sitting(self, editor: str) -> Activity:
        title = self._pick_article()
        for _ in range(self._random.randint(1, 5)):
            self._improve(title, editor, summary_rate=0.85, revert_rate=0.015)
            yield self._about(4 * _MINUTE)
            if self._chance(0.6):
                title = self._pick_article()
        if self._chance(0.12):
            self._post(f"Talk:{title}", editor, self._prose.remark())
        self._maybe_introduce(editor, 0.2)

    def _bot_run(self, bot: str) -> Activity:
        for _ in range(20):
            title = self._random.choice(self._articles)
            self._save(title, bot, self._prose.tidy(self._text(title)), "Bot: checking links", is_minor=True)
            yield 10

    def _newcomer(self, editor: str) -> Activity:
        title = self._pick_article()
        for _ in range(self._edit_count()):
            if self._chance(0.05):
                self._save(title, editor, self._prose.mash_keys(self._text(title)), "")
                yield self._about(_MINUTE)
                self._revert(title, editor, editor, "Sorry, self-revert")
            else:
                self._improve(title, editor, summary_rate=0.55, revert_rate=0.14)
            yield self._about(self._random.choice((3 * _MINUTE, _HOUR, 3 * _DAY)))
            if self._chance(0.12):
                self._post(f"Talk:{title}", editor, self._prose.remark())
            if self._chance(0.5):
                title = self._pick_article()
        self._maybe_introduce(editor, 0.15)
        self._maybe_block(editor, 0.025)

    def _vandal(self, editor: str) -> Activity:
        prose, title = self._prose, self._pick_article()
        harms = (prose.blank, prose.add_silly_words, prose.mash_keys, prose.change_number)
        pace = self._random.choice((_MINUTE, _MINUTE, 10 * _MINUTE, _DAY))
        if self._chance(0.2):
            self._improve(title, editor, summary_rate=0.4, revert_rate=0.1)
        for _ in range(self._edit_count()):
            yield self._about(pace)
            harm = self._random.choices(harms, (2, 4, 2, 2))[0]
            summary = self._random.choice(("", "", "", "", "fixed typo", "update", "lol"))
            self._save(title, editor, damaged := harm(self._text(title)), summary)
            self._maybe_patrol(title, editor, 0.4 if harm == prose.change_number else 0.85, "vandal")
            if self._chance(0.2):
                yield self._about(20 * _MINUTE)
                if self.histories[title][-1].editor in self._patrollers:
                    self._save(title, editor, damaged, self._random.choice(("", "it is true", "stop changing it")))
                    self._maybe_patrol(title, editor, 1, "vandal")
            if self._chance(0.5):
                title = self._pick_article()
        self._maybe_block(editor, 0.8)

    def _spammer(self, editor: str, site: str) -> Activity:
        if self._chance(0.3):
            self._improve(self._pick_article(), editor, summary_rate=0.6, revert_rate=0.1)
        for _ in range(self._edit_count()):
            yield self._about(self._random.choice((5 * _MINUTE, 6 * _HOUR)))
            title = f"User:{editor}" if self._chance(0.2) else self._pick_article()
            summary = self._random.choice(("", "", "added link", "add source"))
            self._save(title, editor, self._prose.add_link(self._text(title), site, self._chance(0.6)), summary)
            self._maybe_patrol(title, editor, 0.85, "spammer")
        self._maybe_block(editor, 0.85)

    def _edit_war(self, first: str, second: str) -> Activity:
        title = self._pick_article()
        self._save(title, first, self._prose.expand(self._text(title)), "add background")
        for _ in range(self._random.randint(3, 6)):
            yield self._about(_HOUR)
            first, second = second, first
            self._revert(title, first, second, f"{_UNDO}: see the talk page")
        self._post(f"Talk:{title}", second, self._prose.remark())

    def _improve(self, title: str, editor: str, summary_rate: float, revert_rate: float) -> None:
        prose = self._prose
        changes: dict[str, Callable[[str], str]] = {
            "expand": prose.expand,
            "copyedit": prose.reword,
            "add source": prose.cite,
            "correct the date": prose.change_number,
            "trim": prose.trim,
            "reorder": prose.move_paragraph,
            "added link": lambda text: prose.add_link(text, prose.name(), is_pushy=False),
        }
        summary = self._random.choices(list(changes), (30, 26, 13, 10, 16, 3, 2))[0]
        text, is_minor = changes[summary](self._text(title)), summary == "copyedit" and self._chance(summary_rate)
        if self._save(title, editor, text, summary if self._chance(summary_rate) else "", is_minor):
            self._maybe_patrol(title, editor, revert_rate, "honest")

    def _maybe_introduce(self, editor: str, rate: float) -> None:
        if self._chance(rate) and _is_account(editor) and f"User:{editor}" not in self.histories:
            self._save(f"User:{editor}", editor, f"Hello! I mostly work on [[{self._pick_article()}]].", "")

    def _maybe_patrol(self, title: str, editor: str, rate: float, seen_as: str) -> None:
        patroller = self._random.choice(self._patrollers if self._chance(0.8) else self._regulars)
        if patroller != editor and self._chance(rate):
            self._schedule(patroller, self._patrol(title, patroller, editor, seen_as))

    def _patrol(self, title: str, patroller: str, editor: str, seen_as: str) -> Activity:
        yield self._about(5 * _MINUTE if seen_as == "vandal" else _HOUR)
        summary = self._random.choice(_REVERT_SUMMARIES[seen_as])
        if self._revert(title, patroller, editor, summary) and self._chance(0.35):
            yield self._about(_MINUTE)
            self._post(f"User talk:{editor}", patroller, f"I have undone your change to [[{title}]].")

    def _maybe_block(self, editor: str, rate: float) -> None:
        if self._chance(rate):
            self._schedule(editor, self._block(editor))

    def _block(self, editor: str) -> Activity:
        yield self._about(_HOUR)
        reason = self._random.choice(_BLOCK_REASONS[self.roles[editor]])
        self.blocks.append(Block(editor_named(editor), self._time(), "block", reason, _is_account(editor), False))
        self._blocked.add(editor)

    def _revert(self, title: str, reverter: str, editor: str, summary: str) -> bool:
        """Like a rollback, it works only while the editor's changes are the latest."""
        history = self.histories[title]
        earlier = next((edit for edit in reversed(history) if edit.editor != editor), None)
        if earlier is None or history[-1].editor != editor:
            return False
        comment = summary.format(id=history[-1].id, editor=editor, earlier=earlier.editor)
        return self._save(title, reverter, earlier.text, comment, is_minor=summary == _ROLLBACK)

    def _post(self, title: str, editor: str, message: str) -> None:
        signed = f"{message} [[User:{editor}|{editor}]] {self._time():%H:%M, %Y-%m-%d} (UTC)"
        # Dropping old posts keeps the dump's size in proportion to the scale.
        posts = [*self._text(title).split("\n\n")[-15:], signed]
        self._save(title, editor, "\n\n".join(posts).strip(), self._random.choice(("", "comment", "note")))

    def _save(self, title: str, editor: str, text: str, comment: str, is_minor: bool = False) -> bool:
        if text == self._text(title):
            return False
        edit = Edit(next(self._revision_ids), self._time(), editor, comment, text, is_minor and _is_account(editor))
        self.histories.setdefault(title, []).append(edit)
        return True

    def _join(self, role: str, make_name: Callable[[], str] | None = None) -> str:
        while (name := (make_name or self._account_name)()) in self.roles:
            continue
        self.roles[name] = role
        return name

    def _name_makers(self) -> tuple[Callable[[], str], ...]:
        return self._account_name, self._address, self._temporary_name

    def _account_name(self) -> str:
        return self._prose.name() + (str(self._random.randrange(2000)) if self._chance(0.35) else "")

    def _address(self) -> str:
        if self._chance(0.7):
            return f"{self._random.choice(_DOCUMENTATION_NETWORKS)}.{self._random.randint(1, 254)}"
        return "2001:DB8:" + ":".join(f"{self._random.getrandbits(16):X}" for _ in range(6))

    def _temporary_name(self) -> str:
        return f"~2025-{self._random.randint(10_000, 99_999)}-{self._random.randint(10, 99)}"

    def _schedule(self, editor: str, activity: Activity, wait: float = 0) -> None:
        heapq.heappush(self._agenda, (self._now + wait, next(self._tickets), editor, activity))

    def _sometime(self, editor: str, activity: Activity) -> None:
        self._schedule(editor, activity, self._random.uniform(10 * _DAY, _YEAR - 5 * _DAY))

    def _pick_article(self) -> str:
        """The oldest articles draw the most edits."""
        return self._articles[int(len(self._articles) * self._random.random() ** 1.5)]

    def _text(self, title: str) -> str:
        return self.histories[title][-1].text if title in self.histories else ""

    def _time(self) -> datetime:
        return _NEW_YEAR + timedelta(seconds=int(self._now))

    def _edit_count(self) -> int:
        return 1 + int(self._random.expovariate(0.55))

    def _about(self, seconds: float) -> float:
        return 5 + seconds * self._random.lognormvariate(0, 1)

    def _chance(self, probability: float) -> bool:
        return self._random.random() < probability


def _is_account(name: str) -> bool:
    return editor_named(name).kind is EditorKind.ACCOUNT
