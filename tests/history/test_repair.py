"""Taking bad edits out of a page."""

from random import Random

import pytest

from wikivandal.history.repair import UnclearError, Version, repaired, undo_gives

START = "The harbour was built in 1850.\n\n== Ships ==\nTwo ferries leave every morning for the island."
SPAM = "[http://cheap-pills.example/ buy cheap pills now]"
MORE = "A lighthouse stands at the end of the pier."

# Each later text is an offender's if it follows a "!".
CASES = {
    "the last edit": (["!", f"{START}\n{SPAM}"], START),
    "an honest line above": (["!", f"{START}\n{SPAM}", f"{MORE}\n{START}\n{SPAM}"], f"{MORE}\n{START}"),
    "an honest line right below": (["!", f"{START}\n{SPAM}", f"{START}\n{SPAM}\n{MORE}"], f"{START}\n{MORE}"),
    "honest words on the same line": (
        ["!", f"{START} {SPAM}", f"{START} {SPAM}".replace("Two", "Three")],
        START.replace("Two", "Three"),
    ),
    "an honest line between two of spam": (
        ["!", f"{START}\n{SPAM}\n{SPAM} too", f"{START}\n{SPAM}\n{MORE}\n{SPAM} too"],
        f"{START}\n{MORE}",
    ),
    "spam that an honest editor moved": (["!", f"{START}\n{SPAM}", f"{SPAM}\n{MORE}\n{START}"], f"{MORE}\n{START}"),
    "replaced text comes back": (["!", SPAM, f"{SPAM}\n{MORE}"], f"{START}\n{MORE}"),
    "but not twice": (["!", SPAM, f"{SPAM}\n{START} {MORE}"], f"{START} {MORE}"),
    "nor where the page was written anew": (["!", SPAM, MORE, "!", f"{MORE}\n{SPAM}"], MORE),
    "a revert to the spam": (["!", f"{START}\n{SPAM}", START, f"{START}\n{SPAM}"], START),
    "two offenders around an honest edit": (
        ["!", f"{SPAM}\n{START}", f"{SPAM}\n{START}\n{MORE}", "!", f"{SPAM}\n{START}\n{MORE}\nlol lol"],
        f"{START}\n{MORE}",
    ),
    "a swapped number": (
        ["!", START.replace("1850", "1999"), f"{START.replace('1850', '1999')} {MORE}"],
        f"{START} {MORE}",
    ),
    "honest words inside the spam": (["!", f"{START}\n{SPAM}", f"{START}\n{SPAM.replace('now', 'or not')}"], None),
    "an honest editor comments the spam out": (["!", f"{SPAM}\n{START}", f"<!-- {SPAM} -->\n{START}"], None),
    "a part of the removed text is pasted back": (
        ["!", f"{MORE}\n{SPAM}", f"{MORE}\n{SPAM}\nThe harbour was built in 1850."],
        None,
    ),
    "a blanked page becomes a redirect": (["!", "", "#REDIRECT [[Port]]"], None),
    "an honest editor quotes the link": (
        ["!", f"{START}\n{SPAM}", f"Is http://cheap-pills.example/ spam?\n{START}\n{SPAM}"],
        None,
    ),
}


@pytest.mark.parametrize(("steps", "expected"), CASES.values(), ids=CASES)
def test_cases(steps, expected):
    versions = [Version(text, before == "!") for before, text in zip(["", *steps], steps, strict=False) if text != "!"]
    if expected:
        assert repaired(START, versions) == expected
    else:
        with pytest.raises(UnclearError):
            repaired(START, versions)


def test_a_repair_is_not_made_a_second_time():
    start = f"{START}\nSee [[Main Page]]"
    versions = [Version(f"{start[:-2]}\n{SPAM}", True), Version(f"{MORE}\n{start[:-2]}\n{SPAM}", False)]
    assert (once := repaired(start, versions)) == f"{MORE}\n{start}"
    assert repaired(start, [*versions, Version(once, False)]) == once


def test_undo_is_chosen_only_where_it_gives_the_same_text():
    damaged = f"{SPAM}\n{START}"
    assert undo_gives(f"{START}\n{MORE}", START, damaged, f"{damaged}\n{MORE}")
    assert not undo_gives(START, START, damaged, f"{damaged}\n{SPAM}")


def test_a_page_that_is_all_spam_is_not_blanked():
    with pytest.raises(UnclearError, match="nothing would be left"):
        repaired("", [Version(SPAM, True)])


def test_no_honest_word_is_lost_and_no_bad_one_is_kept():
    clear = 0
    for seed in range(300):
        chance, serial = Random(seed), iter(range(10_000))

        def phrase(letter, chance=chance, serial=serial):
            return " ".join(f"{letter}{next(serial)}" for _ in range(chance.randint(3, 8)))

        lines, versions = [phrase("h") for _ in range(6)], []
        start = "\n".join(lines)
        honest = set(start.split())
        for is_bad in [True, *(chance.random() < 0.4 for _ in range(6))]:
            new, place, how = phrase("b" if is_bad else "h"), chance.randrange(len(lines)), chance.random()
            lines[place : place + 1] = (
                [new] if how < 0.2 else [f"{lines[place]} {new}"] if how < 0.5 else [lines[place], new]
            )
            versions.append(Version("\n".join(lines), is_bad))
            honest.update(() if is_bad else new.split())
        try:
            words = repaired(start, versions).split()
        except UnclearError:
            continue
        clear += 1
        assert honest & set(versions[-1].text.split()) <= set(words) <= honest, seed
        assert len(words) == len(set(words)), seed
        assert repaired(start, [*versions, Version(once := repaired(start, versions), False)]) == once, seed
    assert clear >= 200
