import pytest

from wikivandal.errors import UsageError
from wikivandal.profiles import Profiles, load_profiles


@pytest.mark.parametrize(
    ("reason", "cause"),
    [
        ("[[WP:Vandalism|Vandalism]]: see also edit filter log", "vandalism"),
        ("[[WP:DISRUPTONLY|Vandalism-only account]]", "vandalism"),
        ("{{uw-vaublock}} <!-- Username violation, vandalism-only account -->", "vandalism"),
        ("{{uw-spamublock}} <!-- Promotional username, promotional edits -->", "spam"),
        ("{{spamusernameblock}}", "spam"),
        ("{{uw-softerblock}} <!-- Promotional username, soft block -->", "other"),
        ("open proxy used for vandalism", "other"),
        ("vandal sockpuppet", "other"),
        ("promotional username", "other"),
        ("{{school block}}", "other"),
        ("", "other"),
    ],
)
def test_english_block_reasons(reason, cause):
    assert Profiles().for_wiki("en").blocks.cause_of(reason) == cause


def test_a_language_without_a_profile_gets_the_neutral_one():
    profile = Profiles().for_wiki("bg")
    assert (profile.blocks.cause_of("Вандализъм"), profile.community.election_pages) == ("vandalism", ())


def test_your_own_profile_adds_to_the_built_in_one(tmp_path):
    (tmp_path / "own.toml").write_text("[blocks]\nvandalism = ['graffiti']")
    blocks = load_profiles(str(tmp_path / "own.toml")).for_wiki("en-gb").blocks
    assert (blocks.cause_of("Graffiti"), blocks.cause_of("advertising")) == ("vandalism", "spam")


@pytest.mark.parametrize(
    ("content", "message"), [("[blocks]\nspam = ['(']", "blocks.spam.0.*not a regular"), ("[blcks]", "blcks")]
)
def test_a_fault_in_a_profile_is_named(tmp_path, content, message):
    (tmp_path / "own.toml").write_text(content)
    with pytest.raises(UsageError, match=message):
        load_profiles(str(tmp_path / "own.toml"))
