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


def test_domains_are_taken_as_people_spell_them(tmp_path):
    spelt = "www.A.example, https://b.example:8080/x; *.c.example .d.example. xn--i1b1b5b6a3fe3d.example"
    (tmp_path / "own.toml").write_text(f"[places]\npopular_domains = ['{spelt}']")
    places = load_profiles(str(tmp_path / "own.toml")).for_wiki("en").places
    assert places.popular_domains[-1] == "a.example b.example c.example d.example किताबें.example"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[blocks]\nspam = ['(']", "blocks.spam.0.*not a regular"),
        ("[blcks]", "blcks"),
        ("[places]\npopular_domains = ['a.example shop']", "'shop' is not a domain"),
        ("[places]\nshared_hosts = ['shop*.example']", r"'shop\*.example' is not a domain"),
        ("[places]\nshared_hosts = ['ann@shop.example']", "is not a domain"),
    ],
)
def test_a_fault_in_a_profile_is_named(tmp_path, content, message):
    (tmp_path / "own.toml").write_text(content)
    with pytest.raises(UsageError, match=message):
        load_profiles(str(tmp_path / "own.toml"))
