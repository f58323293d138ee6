"""Who signed a piece of wikitext."""

import re
from collections.abc import Collection

from wikivandal.history.links import WIKILINK
from wikivandal.history.titles import normalize_title

# In every language a signature's time ends with its zone in brackets.
TIME_STAMP = re.compile(r"\d[^\s(]{0,3} \([A-Z]{2,5}\)")


def linked_users(wikitext: str, user_prefixes: Collection[str]) -> list[str]:
    """The users whose pages it links to, in order. The prefixes are in lower case."""
    users = []
    for target in WIKILINK.findall(wikitext):
        prefix, _, rest = target.lstrip(": ").partition(":")
        if normalize_title(prefix).lower() in user_prefixes and (name := normalize_title(rest.partition("/")[0])):
            users.append(name)
    return users


def signer(wikitext: str, user_prefixes: Collection[str]) -> str | None:
    """The last user linked before the first time stamp. Earlier links are mentions, later ones replies."""
    stamp = TIME_STAMP.search(wikitext)
    users = linked_users(wikitext[: stamp.start()] if stamp else wikitext, user_prefixes)
    return users[-1] if users else None
