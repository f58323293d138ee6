"""Rows in, rows out, for the SQL that makes signed edges."""

import pytest

from tests.wikis import STUB, history, load, rows
from wikivandal.pipeline.steps.drafts import publish, start_draft
from wikivandal.pipeline.steps.edges import build_edges


@pytest.fixture
def edges(new_workspace):
    def build(edits, **settings):
        workspace = new_workspace(**settings)
        load(workspace, edits)
        draft = start_draft(workspace)
        build_edges(workspace, draft)
        publish(workspace, draft)
        found = rows(workspace, "SELECT source, sign, target FROM signed_edges")
        return {f"{source}{'+' if sign > 0 else '-'}{target}" for source, sign, target in found}

    return build


def received_by(editor, edges):
    return {edge[:-1] for edge in edges if edge.endswith(editor)}


def test_the_next_three_other_editors_vote_for_an_edit_that_stands(edges):
    found = edges(history(*((editor, f"text {n}") for n, editor in enumerate("ABCBDE"))))
    assert received_by("A", found) == {"B+", "C+", "D+"}


def test_a_reverted_editor_gets_a_minus_and_gives_no_vote(edges):
    assert edges(history(("A", "a"), ("V", "junk"), ("P", "a"))) == {"P-V", "P+A"}


def test_a_self_revert_is_no_vote(edges):
    assert edges(history(("A", "a"), ("B", "oops"), ("B", "a"))) == {"B+A"}


def test_a_revert_that_does_not_stand_is_no_vote(edges):
    found = edges(history(("A", "a"), ("V", "junk"), ("P", "a"), ("V", "junk"), ("Q", "a")))
    assert (received_by("V", found), received_by("P", found)) == ({"P-", "Q-"}, {"Q+"})


def test_a_patroller_who_did_not_go_back_far_enough_is_not_blamed(edges):
    found = edges(history(("A", "a"), ("V", "junk"), ("W", "more junk"), ("P", "junk"), ("Q", "a")))
    assert found == {"Q-V", "Q-W", "Q+A"}


def test_a_move_that_is_moved_back_counts_in_any_language(edges):
    there, back = (
        "V verschob die Seite [[Rakete]] nach [[LOL]]",
        "P verschob die Seite [[LOL]] nach [[Rakete]]",
    )
    assert edges(history(("A", "a"), ("V", "a", there), ("P", "a", back))) == {"P-V", "P+A"}


def test_going_back_to_an_empty_text_judges_nobody(edges):
    assert received_by("B", edges(history(("A", ""), ("B", "real text"), ("C", "")))) == {"C+"}


def test_no_vote_crosses_revisions_that_are_not_loaded(edges):
    edits = history(("A", "a"), ("V", "junk"), ("P", "a"), ("B", "a b"), ("C", "a b c"))
    assert edges(edits[:2] + edits[3:]) == {"V+A", "C+B"}


def test_stubs_without_hashes_vouch_for_nobody(edges):
    assert edges(history(("A", STUB), ("B", STUB))) == set()


def words(mark, count):
    return " ".join(f"{mark}{n}" for n in range(count))


def two_edits(page, editor, added, deleted):
    """The editor adds to A's text in one edit and deletes from it in the next."""
    kept = words("a", 20).split()
    grown = f"{' '.join(kept)}\n{words('b', added)}"
    return history(("A", " ".join(kept)), (editor, grown), (editor, grown.split(" ", deleted)[-1]), page=page)


def test_the_papers_thresholds(edges):
    edits = [
        *two_edits(1, "B", added=9, deleted=3),
        *two_edits(2, "C", added=8, deleted=3),
        *two_edits(3, "D", added=8, deleted=1),
        *history(("A", "a"), ("E", "a " + words("e", 50)), page=4),
        *history(("F", "a"), ("V", "x"), ("P", "a"), ("V", "y"), ("F", "a"), ("V", "z"), ("P", "a"), page=5),
    ]
    assert edges(edits, rules="paper") == {"B+A", "C-A", "P-V", "P+F"}
    relaxed = edges(edits, rules="paper", paper_min_interactions=1, paper_min_words=9, paper_min_kendall=0.4)
    assert relaxed == {"B+A", "C+A", "D+A", "E+A", "P-V", "P+F", "F-V", "F+P"}
