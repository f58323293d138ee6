"""The model-written cases as the rows that a wiki would give for them."""

from collections.abc import Iterator
from datetime import UTC, datetime
from itertools import groupby
from random import Random
from typing import NamedTuple

import numpy as np
import pandas as pd

from wikivandal.experiments.starters.cases import Case, on_a_longer_page, short_pages, training_cases
from wikivandal.features.edit_context import RECORD, Circumstances
from wikivandal.features.edits import Edit, Reading, edit_rows, naming_of, read_change
from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.features.text_change import ChangeReader
from wikivandal.features.word_lists import WordLists
from wikivandal.history.addresses import new_hosts
from wikivandal.pipeline.steps.account_features import account_frame
from wikivandal.pipeline.steps.edit_features import word_lists
from wikivandal.records import Namespace, editor_named
from wikivandal.runtime.workspace import Workspace

WRITTEN = "written"
"""In place of a wiki's name."""

_TIME = datetime(2026, 1, 1, tzinfo=UTC)
_NAMESPACES = {"Talk": 1, "User": Namespace.USER.value, "User talk": 3, "File": 6, "Template": 10}


class _Read(NamedTuple):
    number: int
    case: Case
    reading: Reading
    lists: WordLists


def edit_cases(home: Workspace, first_edits: pd.DataFrame) -> pd.DataFrame:
    """Each case takes the record of a real first edit, so that nothing but its text gives it away."""
    read = list(_read_twice(home))
    runs = [list(run) for _, run in groupby(read, key=lambda each: each.case.language)]
    rows = pd.concat([edit_rows(list(map(_edit, run)), run[0].lists).frame() for run in runs], ignore_index=True)
    record = [name for name in RECORD if name != "namespace"]
    for is_new in (True, False):
        wanted, donors = rows["is_new_page"] == is_new, first_edits[first_edits["is_new_page"] == is_new]
        rows.loc[wanted, record] = donors.sample(wanted.sum(), replace=True, random_state=0)[record].to_numpy()
    return _keyed(rows, read).assign(editor=[each.case.editor for each in read])


def account_cases(home: Workspace) -> pd.DataFrame:
    """Once as on a wiki whose regulars have written much, and once as on one without regulars."""
    read, chance, accounts = list(_read_twice(home)), Random(0), []
    for place, (_, case, (_, content), _) in enumerate(read):
        hosts, custom = new_hosts(case.new, case.old), 0 if content.pointers else None
        growth = 0 if case.is_move else len(case.new.encode()) - len(case.old.encode())
        edit = FirstEdit(place, _TIME.timestamp(), case.title, _namespace(case), growth, hosts, len(set(hosts)))
        edit = edit._replace(content=content.values, terms=content.terms + content.link_terms, whole_page=False)
        edit = edit._replace(accepted_links=case.accepted_links or custom, refused_links=custom)
        if place % 2:
            words = chance.uniform(0.3, 1) if case.label == "advert" else chance.uniform(0.05, 1)
            edit = edit._replace(
                foreign_words=words,
                foreign_link_words=chance.uniform(0.2, 1) if content.link_terms else None,
                foreign_domains=1 if content.pointers else None,
            )
        accounts.append(Account.of(editor_named(case.editor), [edit]))
    return _keyed(account_frame(accounts), read)


def _read_twice(home: Workspace) -> Iterator[_Read]:
    cases, chance = training_cases(), Random(0)
    languages = sorted({case.language for case in cases})
    pages = {language: short_pages(language) for language in languages}
    lists = {language: word_lists(home.profiles.for_wiki(language).words) for language in languages}
    for number, written in enumerate(cases):
        own = lists[written.language]
        for case in (written, on_a_longer_page(written, pages[written.language], chance)):
            naming = naming_of(editor_named(case.editor), case.title, not case.old or case.is_move)
            texts = (case.old.encode(), case.new.encode(), case.summary)
            yield _Read(
                number, case, read_change(ChangeReader(own), *texts, naming._replace(is_move=case.is_move)), own
            )


def _edit(read: _Read) -> Edit:
    case = read.case
    known = Circumstances(editor_named(case.editor), case.summary, case.title, None, _namespace(case))
    return Edit(read.reading.measured, known)


def _namespace(case: Case) -> int:
    return _NAMESPACES.get(case.title.partition(":")[0], 0)


def _keyed(rows: pd.DataFrame, read: list[_Read]) -> pd.DataFrame:
    numbers = np.array([each.number for each in read])
    kinds = [each.case.label for each in read]
    return rows.copy().assign(role=kinds, group=numbers, source=numbers, time=_TIME, wiki=WRITTEN)
