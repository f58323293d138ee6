"""Who a host belongs to, by the public suffix list."""

from functools import lru_cache

from wikivandal.hosts import public_suffixes


@lru_cache(maxsize=65536)
def registered_domain(host: str) -> str:
    """shop.example.co.uk gives example.co.uk. On a shared host such as blogspot.com, each blog is a domain."""
    host = host.lower().strip(".")
    if host.replace(".", "").isdigit():
        return host
    return public_suffixes().privatesuffix(host) or host


def has_public_suffix(host: str) -> bool:
    return public_suffixes().privatesuffix(host, accept_unknown=False) is not None


def is_public_suffix(host: str) -> bool:
    return bool(public_suffixes().is_public(host))
