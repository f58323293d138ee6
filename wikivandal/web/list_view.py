"""The lists beside the case: the queues, the decisions, the blind sample, and what a search finds."""

import re
from typing import Any, Literal

from sqlalchemy import Connection

from wikivandal.features.contacts import stored_form
from wikivandal.features.domains import registered_domain
from wikivandal.history.contacts import read_contacts
from wikivandal.hosts import typed_domain
from wikivandal.store.access.rows import Row, read_rows

View = Literal["cases", "newcomers", "held", "decisions", "sample", "search", "history"]

_NOTHING = "$^."
_NUMBER = re.compile(r"[-+() ./]*(?:\d[-() ./]*){4,}")


def list_view(connection: Connection, view: View, most: int, words: str, page_id: int | None) -> dict[str, Any]:
    """Always the first `most` as they are now, so that no decision can shift a row out of sight."""
    given = {"most": most, "page_id": page_id, **_search_terms(words)}
    rows = read_rows(connection, f"web/review/lists/{view}", **given)
    counts = read_rows(connection, "web/review/sample_counts") if view == "sample" else []
    return {"rows": rows, "total": rows[0]["total"] if rows else 0, "accuracy": list(map(_with_interval, counts))}


def _search_terms(words: str) -> Row:
    words = " ".join(words.split())
    pointers = [stored_form(each) for each in read_contacts(words)]
    if host := typed_domain(words):
        pointers.append(registered_domain(host))
    digits = re.sub(r"\D", "", words).lstrip("0") if _NUMBER.fullmatch(words) else ""
    return {
        "pattern": "".join(map(_in_any_case, words)) or _NOTHING,
        "pointers": pointers,
        "digits": f"^phone:.*{digits}" if digits else _NOTHING,
    }


def _in_any_case(character: str) -> str:
    """PostgreSQL knows the capitals of ASCII only, under the embedded server's locale."""
    spellings = {" ", "_"} if character in " _" else {character, character.lower(), character.upper()}
    return "[" + "".join(f"\\U{ord(each):08x}" for each in sorted(spellings) if len(each) == 1) + "]"


def _with_interval(counts: Row) -> Row:
    from scipy.stats import binomtest

    if not counts["decided"]:
        return counts
    low, high = binomtest(counts["offenders"], counts["decided"]).proportion_ci(method="wilson")
    return counts | {"low": low, "high": high}
