import pytest

from wikivandal.history.ownership import Ownership
from wikivandal.history.survival import CurrentText
from wikivandal.history.tagging import only_tags_or_blanks

PAGE = "Peat forms in wet ground.\nIt is cut for fuel in spring.\nBogs store much carbon."
LINKED = PAGE.replace("for fuel", "for [http://fuel.example/ fuel]")
GRAFFITI = f"{PAGE}\nTom is a silly goose"
GUTTED = "Peat forms in wet ground."


@pytest.mark.parametrize(
    ("damaged", "later", "stands"),
    [
        (GRAFFITI, GRAFFITI, True),
        (GRAFFITI, f"Intro.\n{GRAFFITI}\n[[Category:Soil]]", True),
        (GRAFFITI, f"{PAGE} Tom Moor is a botanist.", False),
        (LINKED, LINKED.replace("spring", "May"), True),
        (LINKED, PAGE.replace("spring", "May"), False),
        (GUTTED, f"{GUTTED} Slowly.", True),
        (GUTTED, f"{PAGE} Slowly.", False),
        (GUTTED, f"{GUTTED}\nPeople have dug turves from these mires since ancient times.", False),
        ("", "", True),
        (PAGE.replace(".", "!!!"), PAGE.replace(".", "!!!"), True),
        (PAGE.replace("spring", "winter"), PAGE.replace("spring", "summer"), False),
    ],
)
def test_what_later_edits_leave_of_the_damage(damaged, later, stands):
    ownership = Ownership()
    for author, text in enumerate((PAGE, damaged, later), 1):
        ownership.edit(text.encode(), author)
    survival = CurrentText(ownership).survival(PAGE.encode(), damaged.encode(), 2, harms_others=True)
    assert (survival.stands, bool(survival.excerpt)) == (stands, stands)


@pytest.mark.parametrize(
    ("new", "is_aside"),
    [
        ("{{delete|spam}}\nBuy pills now", True),
        ("Buy pills now\n[[Kategorie:Spam]]", True),
        ("", True),
        ("<noinclude>{{db}}</noinclude>", True),
        ("Buy pills", False),
        ("[[Buy]] [[pills]] now", False),
        ("{{:Real article}}", False),
        ("{{Soft redirect|Pills}}", False),
        ("Buy pills now", False),
        ("#REDIRECT [[Pills]]", False),
        ("{{delete}} Buy pills now. They are round.", False),
        ("{{Infobox\n|name=Pill}}Buy pills now", False),
    ],
)
def test_a_tag_a_category_or_a_blanking_is_no_writing(new, is_aside):
    assert only_tags_or_blanks(b"Buy pills now", new.encode(), ["kategorie"]) == is_aside
