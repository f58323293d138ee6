"""Request parameters that several queries share."""

from wikivandal.records import Window

NAMES_PER_REQUEST = 50


def time_range(prefix: str, window: Window) -> dict[str, str]:
    """Oldest first, as many as allowed. The API includes both ends, so callers drop what is at `until`."""
    ends = {"start": window.since, "end": window.until}
    given = {prefix + end: f"{time:%Y-%m-%dT%H:%M:%SZ}" for end, time in ends.items() if time}
    return {f"{prefix}dir": "newer", f"{prefix}limit": "max", **given}
