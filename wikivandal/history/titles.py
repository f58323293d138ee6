"""Page titles as MediaWiki spells them."""

import unicodedata


def normalize_title(title: str) -> str:
    """Without its section, with single spaces, and with a capital first letter."""
    title = unicodedata.normalize("NFC", title)
    if not title.isalnum():
        title = " ".join(title.partition("#")[0].replace("_", " ").split())
    first = title[:1].upper()
    return first + title[1:] if len(first) == 1 else title


def without_namespace(title: str) -> str:
    """For a title that is known to have one."""
    return title.partition(":")[2]
