"""The assessment of one change. A follower and a night take many edits through the same stages at once."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from wikivandal.assessment.conduct import Fact, Tallying
from wikivandal.assessment.labels import Label, Rulings, is_suspect, label_of
from wikivandal.assessment.norms import Norms
from wikivandal.assessment.state import EditorState
from wikivandal.assessment.verdict import Verdict, judge
from wikivandal.features.accounts import account_rows
from wikivandal.features.edit_context import Circumstances
from wikivandal.features.edits import Edit, Reading, edit_rows
from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.features.word_lists import WordLists
from wikivandal.history.track_records import EditorRecord, PageRecord
from wikivandal.models.model import Model, Rows, Score
from wikivandal.models.verdict import Weighing
from wikivandal.network.campaigns import Use, find_members
from wikivandal.policy import POLICY
from wikivandal.records import Kind

UNSAVED = 1 << 62
"""The revision id of a change that has none. It comes after all others."""


class Scorer(NamedTuple):
    model: Model
    speaker: str
    """How the reasons name it."""

    def score(self, rows: Rows) -> list[Score]:
        scores = self.model.score(rows, POLICY.explained_from)
        return [Score(value, f"{reasons} (by {self.speaker})") for value, reasons in scores]


class Basis(NamedTuple):
    """What every assessment on a wiki rests on, until the next classification."""

    scorers: Mapping[Kind, Scorer]
    starter: Model
    """The starter edit model, whose scores the account models read."""
    weighing: Weighing
    norms: Norms
    lists: WordLists
    tallying: Tallying

    def threshold(self, kind: Kind) -> float | None:
        return self.scorers[kind].model.threshold


class Novelty(NamedTuple):
    """How much of a change the wiki had not seen before, and what its page has accepted from other newcomers."""

    new_domains: int
    foreign_words: float | None
    foreign_link_words: float | None
    foreign_domains: float | None
    accepted_links: int | None = None
    refused_links: int | None = None


class Change(NamedTuple):
    reading: Reading
    title: str
    namespace: int
    comment: str
    time: int
    old_size: int
    new_size: int
    hosts: Sequence[str]
    """That of each outside link that it adds."""
    novelty: Novelty
    is_minor: bool = False
    is_revert: bool = False


class Marks(NamedTuple):
    """What a change may share with other editors' changes."""

    pointers: Sequence[str]
    bands: Sequence[int]
    terms: list[int]

    @classmethod
    def of(cls, reading: Reading) -> Self:
        return cls(reading.content.pointers, reading.content.bands, reading.content.terms)

    def uses(self, editor_id: int, rev_id: int, score: float, label: str | None) -> list[Use]:
        who = (editor_id, rev_id, score, label == "spammer", label == "benign")
        by_pointer = [Use(pointer, pointer, *who, None) for pointer in self.pointers]
        return by_pointer + [Use(str(band), None, *who, self.terms) for band in set(self.bands)]


class Author(NamedTuple):
    """An editor as the next edit finds them."""

    state: EditorState
    rulings: Rulings
    record: EditorRecord
    first_edits: Sequence[FirstEdit] | None
    """None once they are complete, so that no edit changes the account's scores."""


class AccountScores(NamedTuple):
    spam: Score
    vandal: Score


class Assessment(NamedTuple):
    edit: Score
    verdict: Verdict
    author: Author
    """With the change behind them."""


def assess(change: Change, author: Author, page: PageRecord | None, company: Sequence[Use], basis: Basis) -> Assessment:
    """`company` holds the other editors who have used the change's domains or contacts, or nearly its text."""
    where = (change.comment, change.title, change.time, change.namespace, change.is_minor, change.is_revert)
    edit = Edit(change.reading.measured, Circumstances(author.state.editor, *where, author.record, page))
    rows, scorer = edit_rows([edit], basis.lists), basis.scorers[Kind.EDIT]
    [score] = scorer.score(rows)
    is_starter = scorer.model is basis.starter or not _adds_first_edit(author, basis)
    first_look = score.value if is_starter else float(basis.starter.predict(rows)[0])
    after = advance(author, change, score.value, first_look, basis)
    [(state, label)] = weigh([after], basis)
    if _adds_first_edit(author, basis) and not change.is_revert:
        state = with_ties(state, label, Marks.of(change.reading), company)
    return Assessment(score, verdict_of(state, basis), after._replace(state=state))


def advance(author: Author, change: Change, score: float, first_look: float, basis: Basis) -> Author:
    state, content, growth = author.state, change.reading.content, change.new_size - change.old_size
    place, has_links = (UNSAVED, change.time, change.title, change.namespace), bool(content.pointers or content.hiding)
    fact = Fact(*place, change.new_size, growth, score, has_links, True, change.is_revert, is_seen=state.is_regular)
    (conduct := replace(state.conduct)).add(fact, state.is_address, basis.tallying)
    first_edits = author.first_edits
    if first_edits is not None and _adds_first_edit(author, basis):
        edit = FirstEdit(*place, growth, change.hosts, change.novelty.new_domains, by_cluebot=False)
        # A revert writes nothing.
        if not change.is_revert:
            written = {"content": content.values, "terms": content.terms + content.link_terms, "whole_page": False}
            edit = edit._replace(**written, **change.novelty._asdict())  # type: ignore[arg-type]
        first_edits = [*first_edits, edit._replace(edit_score=None if state.is_address else first_look)]
    record = author.record.after_edit(change.time, change.is_revert)
    return Author(state._replace(conduct=conduct), author.rulings, record, first_edits)


def weigh(authors: Sequence[Author], basis: Basis) -> list[tuple[EditorState, Label | None]]:
    """Each state with the account models' scores and the suspicion that follows, and the editor's label."""
    accounts = [Account.of(each.state.editor, each.first_edits) for each in authors if each.first_edits]
    scores = dict(zip((each.editor.id for each in accounts), score_accounts(accounts, basis), strict=True))
    return [labelled(state, scores.get(state.editor.id), rulings, basis) for state, rulings, *_ in authors]


def score_accounts(accounts: Sequence[Account], basis: Basis) -> list[AccountScores]:
    rows = account_rows(accounts)
    return list(map(AccountScores, *(basis.scorers[kind].score(rows) for kind in (Kind.SPAM, Kind.VANDAL))))


def labelled(
    state: EditorState, scores: AccountScores | None, rulings: Rulings, basis: Basis
) -> tuple[EditorState, Label | None]:
    if scores:
        # An IP address passes from person to person, so how it started says little. What it wrote still does.
        state = state._replace(spam=scores.spam, vandal=None if state.is_address else scores.vandal)
    label = label_of(state.conduct, rulings, max(basis.norms.newest, state.conduct.last_at or 0))
    return state._replace(is_suspect=is_suspect(state, label, basis.threshold(Kind.SPAM))), label


def verdict_of(state: EditorState, basis: Basis) -> Verdict:
    return judge(state, basis.norms, basis.weighing, basis.threshold(Kind.VANDAL))


def _adds_first_edit(author: Author, basis: Basis) -> bool:
    return author.first_edits is not None and len(author.first_edits) < basis.tallying.first_edits


def with_ties(state: EditorState, label: Label | None, marks: Marks, company: Sequence[Use]) -> EditorState:
    """The ties that the change makes, beside those that the editor has."""
    if (state.is_regular and not state.is_suspect) or label == Label("benign", "decision"):
        return state
    own = marks.uses(own_id := state.editor.id, UNSAVED, state.spam_score, label.label if label else None)
    for member in find_members([*own, *(use for use in company if use.editor_id != own_id)]):
        if member.editor_id == own_id:
            score, is_proven = max(member.peer_score, state.peer_score or 0), member.has_proven_peer
            state = state._replace(repeats_spam=member.repeats_spam or state.repeats_spam)
            return state._replace(peer_score=score, has_proven_peer=is_proven or state.has_proven_peer)
    return state
