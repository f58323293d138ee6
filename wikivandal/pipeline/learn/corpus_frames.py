"""Feature frames from corpus files, through the code that the wiki's own edits take."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import pandas as pd

from wikivandal.batching import batched
from wikivandal.errors import InputError
from wikivandal.features import edits
from wikivandal.features.accounts import Lengths, at_lengths, prefixes
from wikivandal.features.edit_context import Circumstances
from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.features.text_change import ChangeReader
from wikivandal.pipeline.steps.account_features import account_frame
from wikivandal.pipeline.steps.edit_features import wiki_words, word_lists
from wikivandal.profiles.profile import Words
from wikivandal.records import Editor, Kind, as_mediawiki_spells, editor_id, editor_named
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.corpora.account_corpus import CorpusAccount, CorpusEdit, read_account_corpus
from wikivandal.sources.corpora.edit_corpus import CorpusChange, read_edit_corpus

FrameMaker = Callable[[list[Account]], pd.DataFrame]
"""From accounts to rows that have an `editor`."""

CORPUS_PREFIXES = (1, 3)

_ACCOUNTS_A_TASK = 2000
_EDITS_A_TASK = 400


def starts_and_ends(account: Account) -> list[Account]:
    """A corpus is scored on whole histories, so its model may learn where they end. A wiki's model may not."""
    return at_lengths(account, [*CORPUS_PREFIXES, len(account.pairs)])


def frame_at(lengths: Lengths, accounts: list[Account]) -> pd.DataFrame:
    return account_frame([stage for account in accounts for stage in lengths(account)])


def corpus_account(account: CorpusAccount, first_edits: int | None = None) -> Account:
    """The name stays as the corpus spells it."""
    editor = Editor(editor_id(account.name), account.name, editor_named(account.name).kind)
    in_order = sorted(account.edits.values(), key=lambda edit: (edit.saved_at, edit.rev_id))
    return Account.of(editor, map(_first_edit, in_order[:first_edits]))


def corpus_examples(
    workspace: Workspace, kind: Kind, paths: Sequence[Path], clean: bool, for_wiki: bool
) -> pd.DataFrame:
    """A model that is to score the wiki gets its word lists, and must not learn where histories end."""
    if kind is Kind.EDIT:
        return edit_examples(workspace, paths, wiki_words(workspace) if for_wiki else None)
    accounts = labelled_corpus(workspace, paths)
    if clean:
        accounts = cleaned(accounts, drop_user_page=kind is Kind.VANDAL)
    return account_examples(workspace, kind, accounts, partial(frame_at, prefixes if for_wiki else starts_and_ends))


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
        own = {
            rev_id: edit
            for rev_id, edit in account.edits.items()
            if edit.title != own_page and (end is None or edit.saved_at <= end)
        }
        if own:
            kept.append(replace(account, edits=own))
    return kept


def account_rows(
    workspace: Workspace, accounts: Sequence[CorpusAccount], make: FrameMaker, first_edits: int | None = None
) -> pd.DataFrame:
    work = partial(_account_rows, make, first_edits)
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
    rows = edit_rows(workspace, paths, words).dropna(subset="label").drop_duplicates(["id", "time"])
    if rows.empty or rows["time"].isna().any():
        lacking = "`label`" if rows.empty else "a `timestamp` on every labelled edit, as it tests on the later ones"
        raise InputError(f"{', '.join(map(str, paths))}: training needs {lacking}.")
    return rows.astype({"label": bool}).rename(columns={"id": "group"})


def change_rows(words: Words, changes: list[CorpusChange]) -> pd.DataFrame:
    given, reader = pd.DataFrame(changes), ChangeReader(word_lists(words))
    read = [_read(reader, each) for each in changes]
    frame = edits.edit_rows(read, reader.lists).frame().assign(deed=[each.measured.deed for each in read])
    return frame.join(given[["id", "label", "editor"]]).assign(time=pd.to_datetime(given["saved_at"], utc=True))


def _account_rows(make: FrameMaker, first_edits: int | None, accounts: list[CorpusAccount]) -> pd.DataFrame:
    return make(sorted((corpus_account(each, first_edits) for each in accounts), key=lambda each: each.editor.id))


def _first_edit(edit: CorpusEdit) -> FirstEdit:
    known = edit._asdict() | {"time": edit.saved_at.timestamp()}
    known["reverted_at"] = edit.reverted_at.timestamp() if edit.reverted_at else None
    return FirstEdit._make(map(known.get, FirstEdit._fields))


def _read(reader: ChangeReader, change: CorpusChange) -> edits.Edit:
    editor = None if change.editor is None else editor_named(change.editor)
    naming = edits.naming_of(editor, change.title, is_new_page=not change.old)
    reading = edits.read_change(reader, change.old, change.new, change.comment, naming)
    time = int(change.saved_at.timestamp()) if change.saved_at else None
    return edits.Edit(reading.measured, Circumstances(editor, change.comment, change.title, time))
