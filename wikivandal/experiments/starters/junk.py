"""Invented vandalism. Junk pages get deleted, so dumps hold almost none, and a new page would always look good.

The phrases are model-written.
"""

from random import Random

_ROWS = ("1234567890", "qwertyuiop", "asdfghjkl;", "zxcvbnm,./")
_CRUDE = ("dick", "cock", "penis", "ass", "shit", "poop", "bitch", "fag", "boobs", "butt", "pussy", "retard", "bum")
_INSULTS = (
    *("{who} is a big {crude}", "{who} has a giant {crude} lol", "suck my {crude}", "{who} smells like {crude}"),
    *("you are all {crude}s", "{who} loves {crude}", "fuck {who}", "this is {crude} haha", "{who} is gay"),
    *("A huge {crude} appears and {who} gets raped.", "hi hi hi how r u {who}", "{who} was here with his {crude}"),
)
_TOOLBAR = ("'''Bold text'''", "''Italic text''", "== Headline text ==", "[[Link title]]", "[[Image:Example.jpg]]")
_WRAPPINGS = ("{}", "{}", "{}", "'''{}'''", "[[{}]]", "== {} ==")


def spoilt(text: str, chance: Random) -> str:
    """With junk put in. An empty text becomes a junk page."""
    junk = chance.choices((_mash, _insult, _toolbar), (6, 3, 1))[0](text, chance)
    junk = chance.choice((junk, junk, junk, junk.upper()))
    place = chance.choice((0, len(text), text.find(" ", chance.randint(0, len(text))) + 1))
    gap = chance.choice((" ", "\n"))
    return f"{text[:place]}{gap}{junk}{gap}{text[place:]}".strip()


def _mash(text: str, chance: Random) -> str:
    words = (_keys(chance) for _ in range(chance.choice((1, 1, 2, 3, 6))))
    return chance.choice(_WRAPPINGS).format(" ".join(words))


def _keys(chance: Random) -> str:
    """Two hands each drum around one key, mostly of the home row."""
    hands = [(chance.choice((1, 2, 2, 2, 3)), chance.randint(*columns)) for columns in ((1, 4), (5, 7))]
    hands, keys = hands[chance.choice((0, 0, 1)) :][: chance.choice((1, 2, 2))], []
    for _ in range(chance.choice((6, 8, 12, 20, 35))):
        row, column = chance.choice(hands)
        key = _ROWS[min(3, row + chance.choice((-1, 0, 0, 0, 0, 1)))][column + chance.randint(-1, 1)]
        keys.append(key * chance.choice((*[1] * 30, 2, 9)))
    return "".join(keys)


def _insult(text: str, chance: Random) -> str:
    names = [word for word in text.split()[:200] if word.isalpha() and word.istitle()] or ["he", "my friend", "Sam"]
    return chance.choice(_INSULTS).format(who=chance.choice(names), crude=chance.choice(_CRUDE))


def _toolbar(text: str, chance: Random) -> str:
    return " ".join([*chance.choices(_TOOLBAR, k=chance.randint(1, 3)), _keys(chance)])
