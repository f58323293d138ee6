"""Page titles as MediaWiki spells them."""

from wikivandal.records import as_mediawiki_spells


def normalize_title(title: str) -> str:
    """Without its section, with single spaces, and with a capital first letter."""
    title = as_mediawiki_spells(title.partition("#")[0])
    first = title[:1].upper()
    return first + title[1:] if len(first) == 1 else title


def without_namespace(title: str) -> str:
    """For a title that is known to have one."""
    return title.partition(":")[2]
