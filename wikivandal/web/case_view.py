"""A case as its pane shows it. Its long lists come a screenful at a time."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Connection

from wikivandal.features.word_lists import LISTS, WordLists, counts_by_list
from wikivandal.pipeline.wiki_forms import WikiForms
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import Row, read_rows, run_sql
from wikivandal.store.patrol.cases import Case, Scope, read_cases
from wikivandal.store.patrol.dossier import dossier_of
from wikivandal.store.wiki.site import wiki_language
from wikivandal.store.wiki.texts import read_edit_texts
from wikivandal.web.diffs import Diff, Offences, marked_diff

_SIZES = {"pages": 10, "editors": 20, "pointers": 20}
_DIFFS_A_PAGE = 2
_EDITS_A_PAGE = 20
_VOTES_SHOWN = 10
_RUDE = [LISTS.index(name) for name in ("vulgar", "sex", "bad")]

_word_lists = lru_cache(maxsize=1)(WordLists)


class Screenful(NamedTuple):
    rows: Sequence[Any]
    start: int
    size: int
    total: int


def case_view(workspace: Workspace, connection: Connection, key: str, starts: dict[str, int]) -> dict[str, Any]:
    [case] = read_cases(connection, [key])
    edits = case.open_edits if case.is_open and case.open_edits else case.edits
    pages: dict[int, list[Row]] = {}
    for edit in edits:
        pages.setdefault(edit["page_id"], []).append(edit)
    pointers = Counter(pointer for edit in edits for pointer in dict.fromkeys(edit["pointers"]))
    lists: dict[str, list[Any]] = {
        "pages": list(pages.values()),
        "editors": case.editors,
        "pointers": pointers.most_common(),
    }
    shown = {
        name: Screenful(rows[starts[name] : starts[name] + _SIZES[name]], starts[name], _SIZES[name], len(rows))
        for name, rows in lists.items()
    }
    listed = [edit["rev_id"] for page in shown["pages"].rows for edit in page[:_EDITS_A_PAGE]]
    unfolded = [edit for page in shown["pages"].rows for edit in page[:_DIFFS_A_PAGE]]
    is_blind = case.scope is Scope.BLIND
    details = read_rows(connection, "web/review/edit_details", rev_ids=id_array(listed))
    return shown | {
        "case": case,
        "is_blind": is_blind,
        "forms": WikiForms(read_rows(connection, "web/review/wiki")[0]["page_prefix"]),
        "details": {each["rev_id"]: each for each in details},
        "diffs": diffs_of(workspace, connection, unfolded, is_blind),
        "reasons": [] if is_blind else _reasons(connection, case),
        "dossier": None
        if is_blind or not case.editors
        else dossier_of(connection, case.editors[0]["name"], _VOTES_SHOWN),
    }


def diffs_of(
    workspace: Workspace, connection: Connection, edits: Sequence[Row], is_blind: bool, is_whole: bool = False
) -> dict[int, Diff]:
    lists = _word_lists(workspace.profiles.for_wiki(wiki_language(connection)).words)

    def is_rude(word: str) -> bool:
        return bool(tally := lists[word]) and any(counts_by_list(tally)[place] for place in _RUDE)

    pointers, diffs = {edit["rev_id"]: edit["pointers"] for edit in edits}, {}
    for each in read_edit_texts(connection, pointers):
        is_move = each.old_title is not None and each.chosen_title is not None
        texts = (str(each.old_title).encode(), str(each.chosen_title).encode()) if is_move else (each.old, each.new)
        offences = Offences() if is_blind else Offences(list(dict.fromkeys(pointers[each.rev_id])), is_rude)
        diffs[each.rev_id] = marked_diff(*texts, offences, is_whole)
    return diffs


def _reasons(connection: Connection, case: Case) -> list[str]:
    worst = next((each for each in case.edits if each["is_suspect"]), None)
    if not worst and case.scope is Scope.EDIT:
        return []
    editor_id = case.editors[0]["editor_id"] if case.editors else None
    found: list[str] = run_sql(
        connection, "web/review/case_reasons", rev_id=worst and worst["rev_id"], editor_id=editor_id
    ).scalar_one()
    return found
