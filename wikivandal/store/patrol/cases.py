"""A case is what one decision covers: an editor or a campaign with its edits, or a single edit."""

import hashlib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.errors import WikivandalError
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import Row, read_rows
from wikivandal.store.patrol.review import Label, lock_decisions, record_batch

KEY_PATTERN = r"^[cerds]-?[0-9]{1,19}$"

_UNSUSPECTED_EDITS = 10
_FLAGS = ("spammer", "vandal")
_OFFENDERS: dict[str, Label] = {"spam": "spammer", "vandalism": "vandal"}


class Scope(StrEnum):
    """The first letter of a case's key. An id follows."""

    CAMPAIGN = "c"
    EDITOR = "e"
    EDIT = "r"
    DECISION = "d"
    BLIND = "s"


class StaleError(WikivandalError):
    """What the patroller saw is no longer so."""


class LeftOut(NamedTuple):
    page_ids: Collection[int] = ()
    editor_ids: Collection[int] = ()
    pointers: Collection[str] = ()


@dataclass(frozen=True)
class Case:
    key: str
    editors: list[Row]
    edits: list[Row]
    queued: Row | None = None
    """Its row in the queue, while it is open."""
    decisions: list[Row] = field(default_factory=list)

    @property
    def scope(self) -> Scope:
        return Scope(self.key[0])

    @property
    def kind(self) -> str:
        if self.queued:
            return str(self.queued["kind"])
        return "spam" if any(each["pointers"] for each in self.edits) else "vandalism"

    @property
    def open_edits(self) -> list[Row]:
        return [each for each in self.edits if not each["decision"]]

    @property
    def open_editors(self) -> list[Row]:
        return [each for each in self.editors if not each["decision"]]

    @property
    def is_open(self) -> bool:
        is_about_editors = self.scope is not Scope.EDIT and bool(self.open_editors)
        return self.scope is not Scope.DECISION and (bool(self.open_edits) or is_about_editors)

    @property
    def version(self) -> str:
        """Of all that a decision would cover."""
        ids = [each["rev_id"] for each in self.open_edits] + [each["editor_id"] for each in self.open_editors]
        return hashlib.sha256(repr(sorted(ids)).encode()).hexdigest()[:16]

    def decides_editor(self, editor: Row, label: Label) -> bool:
        """Otherwise only the edits are decided: one edit does not clear its author, or condemn a regular."""
        if self.scope is Scope.EDIT:
            return label == "spammer" and editor["is_one_purpose"]
        is_asked = self.scope is Scope.BLIND or not self.open_edits
        return is_asked or editor["verdict"] in _FLAGS or (label != "benign" and editor["is_one_purpose"])


def read_cases(connection: Connection, keys: Collection[str]) -> list[Case]:
    # Working out the queue takes most of a request's time, and these two are never in it.
    may_be_open = [key for key in keys if key[0] not in (Scope.DECISION, Scope.BLIND)]
    found = read_rows(connection, "store/cases/open", keys=may_be_open) if may_be_open else []
    queued = {row["case_key"]: row for row in found}
    return [_read_case(connection, key, queued.get(key)) for key in keys]


def decide_cases(
    connection: Connection, versions: Mapping[str, str], label: Label | None, left_out: LeftOut, patroller: str
) -> int:
    """Returns the batch's id. With no label, each case is confirmed as what it seems to be."""
    lock_decisions(connection)
    on_editors: dict[int, Label] = {}
    on_edits: dict[int, Label] = {}
    for case in read_cases(connection, versions):
        if not case.is_open or versions[case.key] not in (case.version, case.queued and case.queued["version"]):
            raise StaleError(_what_changed(case))
        own = label or _OFFENDERS[case.kind]
        edits = [
            each
            for each in case.open_edits
            if each["page_id"] not in left_out.page_ids and each["editor_id"] not in left_out.editor_ids
        ]
        # An editor all of whose pages are left out is left out too.
        spared = {each["editor_id"] for each in case.open_edits} - {each["editor_id"] for each in edits}
        spared.update(left_out.editor_ids)
        editors = [each for each in case.open_editors if each["editor_id"] not in spared]
        on_edits |= {each["rev_id"]: own for each in edits}
        on_editors |= {each["editor_id"]: own for each in editors if case.decides_editor(each, own)}
    if not (on_editors or on_edits):
        raise StaleError("Everything was left out, so nothing was decided.")
    return record_batch(connection, on_editors, on_edits, patroller, left_out.pointers)


def _read_case(connection: Connection, key: str, queued: Row | None) -> Case:
    scope, number = Scope(key[0]), int(key[1:])
    if abs(number) >= 1 << 63:
        return Case(key, [], [])
    decisions = read_rows(connection, "store/cases/batch", batch_id=number) if scope is Scope.DECISION else []
    rev_ids = [number] if scope is Scope.EDIT else [each["rev_id"] for each in decisions if each["rev_id"]]
    if scope in (Scope.EDITOR, Scope.BLIND):
        editor_ids = [number]
    elif scope is Scope.CAMPAIGN:
        editor_ids = queued["editor_ids"] if queued else []
    else:
        editor_ids = [each["editor_id"] for each in decisions if each["editor_id"]]
    wanted = {"rev_ids": id_array(rev_ids), "editor_ids": id_array([] if rev_ids else editor_ids)}
    edits = read_rows(connection, "store/cases/edits", is_blind=scope is Scope.BLIND, most=_UNSUSPECTED_EDITS, **wanted)
    authors = {*editor_ids, *(each["editor_id"] for each in edits)} - {None}
    editors = read_rows(connection, "store/cases/editors", editor_ids=id_array(authors))
    if queued:
        # A case is headed by the editor after whom the queue names it.
        editors.sort(key=lambda each: each["editor_id"] != queued["first_editor_id"])
    return Case(key, editors, edits, queued, decisions)


def _what_changed(case: Case) -> str:
    if case.is_open or not (case.edits or case.editors):
        return "Nothing was decided: the case has changed since you opened it. Look at it again."
    return "Nothing was decided: another patroller has decided this case meanwhile."
