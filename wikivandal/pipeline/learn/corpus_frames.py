"""Feature frames from corpus files, through the code that the wiki's own edits take."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from wikivandal.batching import batched
from wikivandal.errors import InputError
from wikivandal.features.accounts import account_frame, is_last, prefixes
from wikivandal.features.edits import edit_frame, measure_text
from wikivandal.features.text_change import ChangeReader
from wikivandal.pipeline.steps.edit_features import wiki_words, word_lists
from wikivandal.pipeline.steps.edit_pairs import corpus_pairs
from wikivandal.profiles.profile import Words
from wikivandal.records import Kind, as_mediawiki_spells
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.corpora.account_corpus import CorpusAccount, read_account_corpus
from wikivandal.sources.corpora.edit_corpus import CorpusChange, read_edit_corpus
from wikivandal.store.database import Database

FrameMaker = Callable[[pd.DataFrame], pd.DataFrame]
"""From edit pairs to rows that have an `editor`."""

CORPUS_PREFIXES = (1, 3)

_ACCOUNTS_A_TASK = 2000
_EDITS_A_TASK = 400


def starts_and_ends(pairs: pd.DataFrame) -> pd.DataFrame:
    """A corpus is scored on whole histories, so its model may learn where they end. A wiki's model may not."""
    return account_frame(pairs, pairs["number"].isin(CORPUS_PREFIXES) | is_last(pairs))


def _fixed_lengths(pairs: pd.DataFrame) -> pd.DataFrame:
    return account_frame(pairs, prefixes(pairs))


def ends(pairs: pd.DataFrame) -> pd.DataFrame:
    return account_frame(pairs, is_last(pairs))


def corpus_examples(
    workspace: Workspace, kind: Kind, paths: Sequence[Path], clean: bool, for_wiki: bool
) -> pd.DataFrame:
    """A model that is to score the wiki gets its word lists, and must not learn where histories end."""
    if kind is Kind.EDIT:
        return edit_examples(workspace, paths, wiki_words(workspace) if for_wiki else None)
    accounts = labelled_corpus(workspace, paths)
    if clean:
        accounts = cleaned(accounts, drop_user_page=kind is Kind.VANDAL)
    return account_examples(workspace, kind, accounts, _fixed_lengths if for_wiki else starts_and_ends)


def labelled_corpus(workspace: Workspace, paths: Sequence[Path]) -> list[CorpusAccount]:
    if labelled := [account for account in read_account_corpus(paths, workspace.settings.encoding) if account.label]:
        return labelled
    raise InputError(
        f"{', '.join(map(str, paths))}: no account has a label. Add a column `label`, "
        "or start the files' names with vandal, spammer or benign."
    )


def cleaned(accounts: Sequence[CorpusAccount], drop_user_page: bool = True) -> list[CorpusAccount]:
    """Without edits after the block, and without those to the own user page, which give UMDWikipedia's labels away."""
    kept = []
    for account in accounts:
        own_page, end = f"User:{as_mediawiki_spells(account.name)}" if drop_user_page else None, account.blocked_at
        edits = {
            rev_id: edit
            for rev_id, edit in account.edits.items()
            if edit.title != own_page and (end is None or edit.saved_at <= end)
        }
        if edits:
            kept.append(replace(account, edits=edits))
    return kept


def account_rows(
    workspace: Workspace, accounts: Sequence[CorpusAccount], make: FrameMaker, first_edits: int | None = None
) -> pd.DataFrame:
    work = partial(_account_rows, workspace.database, make, first_edits)
    return pd.concat(fan_out(workspace, work, batched(accounts, _ACCOUNTS_A_TASK)), ignore_index=True)


def account_examples(
    workspace: Workspace, kind: Kind, accounts: Sequence[CorpusAccount], make: FrameMaker
) -> pd.DataFrame:
    if not accounts:
        raise InputError("No labelled account is left to learn from.")
    facts = [
        (each.name, each.label in (kind.offender, "positive"), min(edit[1] for edit in each.edits.values()), each.month)
        for each in accounts
    ]
    frame = account_rows(workspace, accounts, make)
    frame = frame.merge(pd.DataFrame(facts, columns=["editor", "label", "time", "month"]), on="editor")
    return frame.rename(columns={"editor": "group"})


def edit_rows(workspace: Workspace, paths: Sequence[Path], words: Words | None = None) -> pd.DataFrame:
    """By default the word lists are those of the setting `profile`, or else English."""
    changes = read_edit_corpus(paths, workspace.settings.encoding)
    work = partial(change_rows, words or workspace.profiles.for_wiki("").words)
    return pd.concat(fan_out(workspace, work, batched(changes, _EDITS_A_TASK)), ignore_index=True)


def edit_examples(workspace: Workspace, paths: Sequence[Path], words: Words | None = None) -> pd.DataFrame:
    edits = edit_rows(workspace, paths, words).dropna(subset="label").drop_duplicates(["id", "time"])
    if edits.empty or edits["time"].isna().any():
        lacking = "`label`" if edits.empty else "a `timestamp` on every labelled edit, as it tests on the later ones"
        raise InputError(f"{', '.join(map(str, paths))}: training needs {lacking}.")
    return edits.astype({"label": bool}).rename(columns={"id": "group"})


def _account_rows(
    database: Database, make: FrameMaker, first_edits: int | None, accounts: list[CorpusAccount]
) -> pd.DataFrame:
    with database.transaction() as connection:
        return make(corpus_pairs(connection, accounts, first_edits))


def change_rows(words: Words, changes: list[CorpusChange]) -> pd.DataFrame:
    edits, reader = pd.DataFrame(changes), ChangeReader(word_lists(words))
    measured = [measure_text(reader, each.old, each.new, each.comment)[0] for each in changes]
    frame = edit_frame(edits, measured, reader.lists).assign(deed=[each.deed for each in measured])
    return frame.join(edits[["id", "label", "editor"]]).assign(time=pd.to_datetime(edits["saved_at"], utc=True))
