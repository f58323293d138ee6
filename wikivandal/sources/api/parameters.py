"""Request parameters that several queries share."""

from datetime import datetime

from wikivandal.records import Window

NAMES_PER_REQUEST = 50


def api_time(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def time_range(prefix: str, window: Window) -> dict[str, str]:
    """Oldest first, as many as allowed. The API includes both ends, so callers drop what is at `until`."""
    ends = {"start": window.since, "end": window.until}
    given = {prefix + end: api_time(time) for end, time in ends.items() if time}
    return {f"{prefix}dir": "newer", f"{prefix}limit": "max", **given}
