"""Page titles as MediaWiki spells them."""

from collections.abc import Sequence

from wikivandal.records import as_mediawiki_spells, capitalised


def normalize_title(title: str) -> str:
    """Without its section, with single spaces, and with a capital first letter."""
    return capitalised(as_mediawiki_spells(title.partition("#")[0]))


def full_title(typed: str, namespace_names: Sequence[tuple[int, str]], is_case_sensitive: bool) -> tuple[int, str]:
    """The number of its namespace, and the title as the wiki would store it."""
    title = as_mediawiki_spells(typed)
    prefix, colon, rest = title.partition(":")
    for number, name in namespace_names:
        if colon and name and name.lower() == prefix.strip().lower():
            return number, f"{name}:{rest.strip() if is_case_sensitive else capitalised(rest.strip())}"
    return 0, title if is_case_sensitive else capitalised(title)


def distinct_titles(titles: Sequence[str]) -> list[str]:
    """Normalised and sorted. Most need only their capital, which one look at them all together shows."""
    if not titles:
        return []
    joined = "|".join(titles)
    if "#" not in joined and " |" not in joined and "| " not in joined and as_mediawiki_spells(joined) == joined:
        spelt = [title[:1].upper() + title[1:] for title in titles]
        if sum(map(len, spelt)) == len(joined) - len(titles) + 1:
            return sorted(set(spelt) - {""})
    return sorted(set(map(normalize_title, titles)) - {""})


def distinct_exact_titles(titles: Sequence[str]) -> list[str]:
    """For a wiki on which peat and Peat are two pages."""
    return sorted({as_mediawiki_spells(title.partition("#")[0]) for title in titles} - {""})


def without_namespace(title: str) -> str:
    """For a title that is known to have one."""
    return title.partition(":")[2]
