"""An account's first edits, each beside the one before it: Table 1 of VEWS (Kumar et al., KDD 2015)."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from wikivandal.features.link_graph import LinkGraph
from wikivandal.features.names import bearer, chosen_name
from wikivandal.records import Editor

_VERY_FAST, _FAST = 3 * 60, 15 * 60


class FirstEdit(NamedTuple):
    """What is not known is None. Times are in seconds."""

    rev_id: int
    time: float
    title: str
    namespace: int
    size_change: int | None = None
    domains: Sequence[str] | None = None
    new_domains: int | None = None
    reverted_at: float | None = None
    by_cluebot: bool | None = None
    liftwing_score: float | None = None
    content: Sequence[float] | None = None
    """The values of content.FEATURES. Those of a deleted page may stop short."""
    terms: Sequence[int] | None = None
    whole_page: bool | None = None
    foreign_words: float | None = None
    foreign_link_words: float | None = None
    foreign_domains: float | None = None
    accepted_links: int | None = None
    refused_links: int | None = None
    """Of other newcomers on the same page, if this edit has a link or a contact."""
    edit_score: float | None = None
    """By the starter."""
    distance: str | None = None
    common_categories: int | None = None
    """These two compare a page that is new to the account with the one before."""
    stiki_score: float | None = None
    stiki_reputation: float | None = None


class Pair(NamedTuple):
    edit: FirstEdit
    gap: float | None
    pace: str | None
    """very_fast, fast or slow."""
    step: str
    """first; the same page as before; an earlier one again; or a new one."""
    follows_revert: bool
    """An earlier edit of the account to this page had been reverted by then."""

    @property
    def is_meta(self) -> bool:
        return self.edit.namespace != 0

    @property
    def distance(self) -> str:
        return self.edit.distance or "unknown"

    def state(self, with_reverts: bool = False) -> str:
        """In the WTPM, such as article/fast/same, or meta/slow/new/near/shared."""
        state = f"{'meta' if self.is_meta else 'article'}/{self.pace + '/' if self.pace else ''}{self.step}"
        if self.step == "new":
            common = self.edit.common_categories
            state += f"/{self.distance}/{'unknown' if common is None else 'shared' if common else 'apart'}"
        return f"{state}/reverted" if with_reverts and self.follows_revert else state


class Account(NamedTuple):
    editor: Editor
    pairs: Sequence[Pair]
    """In order of time, and never empty. A pair knows nothing of those after it."""

    @classmethod
    def of(cls, editor: Editor, edits: Iterable[FirstEdit]) -> "Account":
        pairs: list[Pair] = []
        first_reverted: dict[str, float] = {}
        for edit in edits:
            reverted_at = first_reverted.get(edit.title)
            if pairs:
                before = pairs[-1].edit
                gap = edit.time - before.time
                pace = "very_fast" if gap < _VERY_FAST else "fast" if gap < _FAST else "slow"
                step = "same" if edit.title == before.title else "new" if reverted_at is None else "again"
                pairs.append(Pair(edit, gap, pace, step, reverted_at is not None and reverted_at < edit.time))
            else:
                pairs.append(Pair(edit, None, None, "first", False))
            times = (reverted_at, edit.reverted_at, float("inf"))
            first_reverted[edit.title] = min(each for each in times if each is not None)
        return cls(editor, pairs)

    @property
    def name(self) -> str:
        return bearer(self.editor).name

    @property
    def chosen_name(self) -> str | None:
        return chosen_name(self.editor)

    @property
    def edits(self) -> list[FirstEdit]:
        return [pair.edit for pair in self.pairs]

    def first(self, count: int) -> "Account":
        return Account(self.editor, self.pairs[:count])

    def placed_in(self, graph: LinkGraph) -> "Account":
        """With each move to a new page described by the links and categories of its time."""
        pairs = list(self.pairs)
        for place, pair in enumerate(pairs):
            if pair.step == "new":
                start, goal, time = pairs[place - 1].edit.title, pair.edit.title, pair.edit.time
                before, after = graph.categories(start, time), graph.categories(goal, time)
                common = len(before & after) if before and after else None
                edit = pair.edit._replace(distance=graph.distance(start, goal, time), common_categories=common)
                pairs[place] = pair._replace(edit=edit)
        return Account(self.editor, pairs)
