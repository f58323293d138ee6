"""Who a host belongs to, by the public suffix list."""

from functools import cache, lru_cache

from publicsuffixlist import PublicSuffixList


@cache
def _suffixes() -> PublicSuffixList:
    return PublicSuffixList()


@lru_cache(maxsize=65536)
def registered_domain(host: str) -> str:
    """shop.example.co.uk gives example.co.uk. On a shared host such as blogspot.com, each blog is a domain."""
    host = host.lower().strip(".")
    if host.replace(".", "").isdigit():
        return host
    return _suffixes().privatesuffix(host) or host


def has_public_suffix(host: str) -> bool:
    return _suffixes().privatesuffix(host, accept_unknown=False) is not None


def is_public_suffix(host: str) -> bool:
    return bool(_suffixes().is_public(host))
