import pytest

from wikivandal.profiles import load_profiles
from wikivandal.profiles.reasons import revert_cause
from wikivandal.sources.log_entries import without_quotation

ENGLISH = load_profiles(None).for_wiki("en")
BY = "[[Special:Contributions/Vandalslayer|Vandalslayer]] ([[User talk:Vandalslayer|talk]])"


@pytest.mark.parametrize(
    ("summary", "cause"),
    [
        (f"Reverted edits by {BY} to last version by Ann", "other"),
        (f"Änderungen von {BY} rückgängig gemacht und letzte Version von Ann wiederhergestellt", "other"),
        (f"Undid revision 123456 by {BY}", "other"),
        ("Revert to revision 123456 dated today using [[WP:POPUPS|popups]]", "other"),
        ("moved [[A]] to [[B]] over redirect: revert", "other"),
        (f"Undid revision 123456 by {BY} the source says no such thing", "explained"),
        ("Reverted good faith edits", "explained"),
        ("/* Spam filters */ rv", "other"),
        ("rvv", "vandalism"),
        (f"Undid revision 123456 by {BY}: linkspam", "spam"),
    ],
)
def test_what_a_reverter_said(summary, cause):
    assert revert_cause(ENGLISH.reverts, summary, "Vandalslayer", "Ann") == cause


@pytest.mark.parametrize(
    ("reason", "cause"),
    [
        ("[[WP:G11|G11]]: Unambiguous advertising or promotion", "spam"),
        ("Werbung", "spam"),
        ('content was: "The Vandals sacked Rome in 455"', "other"),
        ('content was: "{{delete|spam}} Buy watches"', "spam"),
        ('Vandalism: content was: "Spam is a tinned meat"', "vandalism"),
    ],
)
def test_why_a_page_was_deleted(reason, cause):
    assert ENGLISH.blocks.cause_of(kept := without_quotation(reason)) == cause
    assert not {"Rome", "watches", "meat"} & set(kept.replace('"', " ").split())
