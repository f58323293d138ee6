"""Steps redo only what has changed, and end with the tables that one pass over everything gives."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy.exc import IntegrityError

from tests.wikis import HIDDEN, START, STUB, Edit, execute, history, load, rows, value
from wikivandal.pipeline.load.forget import forget
from wikivandal.pipeline.steps.drafts import publish, start_draft
from wikivandal.pipeline.steps.edges import build_edges, record_fates
from wikivandal.pipeline.steps.edit_features import measure_edits
from wikivandal.pipeline.steps.first_edits import find_first_edits
from wikivandal.pipeline.steps.labels import label_accounts
from wikivandal.records import Contribution, Page, Redaction, editor_named
from wikivandal.store.wiki.accounts import store_accounts

QUERIES = (
    "SELECT * FROM analytics.signed_edges",
    "SELECT rev_id, revert_id, is_rejected FROM store.undone_edits",
    *(f"SELECT * FROM store.{table}" for table in ("early_accounts", "first_edits", "edit_records", "domain_debuts")),
    "SELECT concat(kept) FROM store.editor_states AS kept",
    "SELECT rev_id, previous_id, md5(values), added, removed FROM store.edit_changes",
    "SELECT concat(rev_id, previous_id, values, terms, domains) FROM store.edit_contents",
    """SELECT editor_id, since FROM store.regulars UNION ALL SELECT editor_id, since FROM store.contributors
    UNION ALL SELECT term, greatest(known_at, '2000-01-01') FROM store.known_terms""",
)


def busy_wiki(chance):
    """Long runs of turns, edit wars, moves that are moved back, links, and a barnstar."""
    edits = history(("Ann", "Hi"), ("Bob", "Hi\n{{The Original Barnstar|Thanks [[User:Bob]]}}"), page=9)
    edits = [replace(edit, title="User talk:Ann") for edit in edits]
    for page, length in enumerate((5, 12, 70, 90), 1):
        texts, saved_at, titles = [""], START, ["[[Old]]", "[[New]]"]
        for n in range(length):
            roll, comment = chance.random(), ""
            if roll < 0.08:
                text, comment = texts[-1], "Moved " + " to ".join(titles := titles[::-1])
            elif roll < 0.35:
                text = chance.choice(texts[-5:])
            else:
                text = f"word{n} [[Page {chance.randint(1, 4)}]] {'and so on ' * chance.randint(0, 20)}"
                text += f"http://site{chance.randint(1, 30)}.invalid" * (n % 3 == 0)
            texts.append(text)
            saved_at += timedelta(hours=chance.choice([0, 1, 2, 9]))
            editor = chance.choice([*"AAAAAABBBCCDEF", "192.0.2.1", f"Rare {chance.randrange(25)}"])
            edits.append(
                Edit(page, page * 1000 + n, page * 1000 + n - 1 if n else None, saved_at, editor, text, comment)
            )
    return edits


def update(workspace):
    draft = start_draft(workspace)
    build_edges(workspace, draft)
    measure_edits(workspace)
    find_first_edits(workspace, draft)
    label_accounts(workspace, draft)
    publish(workspace, draft)
    return [sorted(rows(workspace, query), key=repr) for query in QUERIES]


def from_scratch(new_workspace, workspace):
    """Of a copy that has lost all that the steps made, and has heard that everything changed."""
    copy = new_workspace(copy_of=workspace, first_edits=workspace.settings.first_edits)
    execute(
        copy,
        """SET search_path = store;
        TRUNCATE fates, edges, edit_ballots, counted_ballots, early_accounts, first_edits, edit_records, edit_changes;
        TRUNCATE edit_contents, contributors, regulars, known_terms, witnesses, domain_debuts, editor_states;
        INSERT INTO history_changes (reader, page_ids) SELECT reader, ARRAY[page_id]
        FROM pages, unnest('{fates,first_edits,edit_records,edit_changes}'::text[]) AS reader""",
    )
    return update(copy)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_nights_backfills_moves_and_hiding(new_workspace, seed):
    chance, workspace = random.Random(seed), new_workspace(first_edits=6)
    edits = busy_wiki(chance)
    late = chance.sample(edits, 12)
    stubs = [replace(edit, text=STUB) for edit in late[:6]]

    def between(first, last):
        return [edit for edit in edits if first <= (edit.saved_at - START).days < last and edit not in late]

    parts = (
        between(0, 4) + stubs,
        between(4, 5),
        between(7, 9),
        between(5, 7),
        between(9, 99),
        late,
        [replace(chance.choice(edits), **{part: HIDDEN}) for part in ("editor", "editor", "text", "comment")],
        [replace(edits[-1], title="Talk:Zebra")],
    )
    for part in parts:
        load(workspace, part)
        found = update(workspace)
        assert found == from_scratch(new_workspace, workspace)
        assert all(found)


@pytest.mark.slow
def test_outlines_forgotten_names_and_settings(new_workspace):
    workspace = new_workspace(first_edits=3)
    edits = history(*((editor, f"text {n}") for n, editor in enumerate("ABCABCABCAD")))
    outline = Contribution(2000, editor_named("A"), Page(2, 0, "Elsewhere"), START - timedelta(days=1), 5)
    load(workspace, edits)
    seen = [update(workspace)]

    def check():
        seen.append(update(workspace))
        assert seen[-2] != seen[-1] == from_scratch(new_workspace, workspace)

    with workspace.database.transaction() as connection:
        store_accounts(connection, [], [outline])
    check()
    load(workspace, [Edit(2, 2000, None, START + timedelta(days=9), HIDDEN, "text")])
    check()
    forget(workspace, [], [], ["B"])
    check()
    workspace.settings = workspace.settings.model_copy(update={"first_edits": 2})
    check()


def test_an_account_keeps_its_first_edits_when_another_of_its_edits_arrives_hidden(workspace):
    own, other = history(("E", "e")), history(("A", "a"), ("E", "a e"), page=2)
    load(workspace, own + other[:1])
    update(workspace)
    forget(workspace, [Redaction(other[1].id, text=False, editor=True, comment=False)], [], [])
    load(workspace, other)
    update(workspace)
    assert rows(workspace, "SELECT rev_id FROM store.first_edits ORDER BY 1") == [(1000,), (2000,)]


def test_a_step_whose_rules_have_changed_works_everything_out_again(workspace):
    load(workspace, history(("A", "a"), ("V", "junk"), ("B", "a")))
    before = update(workspace)
    execute(workspace, "DELETE FROM store.fates; UPDATE store.edit_records SET digest = 0, edits = 9")
    assert update(workspace) != before
    execute(workspace, "UPDATE store.applied_profile SET digest = 'of another release' WHERE part LIKE 'reader %'")
    assert update(workspace) == before


def test_a_night_rewrites_only_what_it_changes(workspace):
    edits = history(*((f"Editor {n}", f"text {n}") for n in range(60)))
    load(workspace, edits[:-1])
    update(workspace)
    newest = value(workspace, "SELECT txid_current_snapshot()::text").split(":")[1]
    load(workspace, edits[-1:])
    update(workspace)
    written = {
        table: value(workspace, f"SELECT count(*) FROM store.{table} WHERE xmin::text::bigint >= {newest}")
        for table in ("edges", "edit_ballots", "first_edits", "edit_records", "edit_changes")
    }
    assert written == {"edges": 3, "edit_ballots": 4, "first_edits": 1, "edit_records": 1, "edit_changes": 1}
    assert rows(workspace, "SELECT * FROM store.history_changes WHERE reader <> 'edit_scores'") == []


def test_other_rules_trainings_and_failures_in_between_leave_no_trace(new_workspace):
    workspace, edits = new_workspace(), busy_wiki(random.Random(5))
    survival = workspace.settings
    for number, method in enumerate([{"rules": "paper"}, {}, {"survival_witnesses": 1}, {}]):
        load(workspace, edits[number::6])
        workspace.settings = survival.model_copy(update=method)
        shown = update(workspace)[0]

    load(workspace, edits[4::6])
    record_fates(workspace, start_draft(workspace))
    build_edges(workspace, start_draft(workspace))
    load(workspace, edits[5::6])
    execute(workspace, "ALTER TABLE store.edges ADD CONSTRAINT fault CHECK (false) NOT VALID")
    with pytest.raises(IntegrityError, match="fault"):
        update(workspace)
    execute(workspace, "ALTER TABLE store.edges DROP CONSTRAINT fault")
    assert sorted(rows(workspace, QUERIES[0]), key=repr) == shown

    at_once = new_workspace()
    load(at_once, edits)
    assert update(workspace)[0] == update(at_once)[0] != shown
