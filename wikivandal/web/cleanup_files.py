"""The clean-up as files that MediaWiki's own tools take, and a page with the evidence."""

from collections.abc import Iterable
from pathlib import Path

from wikivandal.errors import UsageError, WikivandalError
from wikivandal.files import replace_file
from wikivandal.pipeline.cleanup import Plan, plan_cleanup
from wikivandal.pipeline.spam_rules import abuse_filter, blacklist_entry
from wikivandal.printable import csv_line, never_a_formula, printable
from wikivandal.records import EditorKind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import Row, read_rows
from wikivandal.web.pages import render

_REPAIR_COLUMNS = ("page_title", "editor", "kind", "rev_id", "clean_rev_id", "link", "reasons", "old_title")


def write_cleanup(workspace: Workspace, folder: Path, only_confirmed: bool) -> Plan:
    with workspace.database.transaction() as connection:
        if not (wiki := read_rows(connection, "web/review/wiki")[0])["classified_at"]:
            raise WikivandalError("There are no verdicts to act on yet. Start with: wikivandal run SOURCE")
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UsageError(f"{folder} cannot be made a folder: {error.strerror}.") from error
    plan = plan_cleanup(workspace, only_confirmed)
    for repair in plan.repairs:
        repair["link"] = _repair_link(repair)
    files = {
        "delete-pages.txt": _lines(each["title"] for each in plan.deletions),
        "block-users.txt": _lines(each["name"] for each in plan.blocks),
        "block-accounts.txt": _lines(each["name"] for each in plan.blocks if each["kind"] != EditorKind.IP),
        "block-addresses.txt": _lines(each["name"] for each in plan.blocks if each["kind"] == EditorKind.IP),
        "spam-domains.txt": _lines(blacklist_entry(each["host"]) for each in plan.domains),
        "check-domains.txt": _lines(blacklist_entry(each["host"]) for each in plan.cover),
        "abuse-filter.json": abuse_filter(plan.contacts) or "",
        "restore.csv": _repair_table(plan.repairs),
        "index.html": render(
            "cleanup", wiki=wiki, plan=plan, only_confirmed=only_confirmed, least=plan.least_probability
        ),
    }
    for name, content in files.items():
        replace_file(folder / name, content.encode())
    return plan


def _lines(entries: Iterable[str]) -> str:
    return "".join(f"{entry}\n" for entry in entries)


def _repair_link(repair: Row) -> str | None:
    """To the editor with the clean text in it; or else to the change, which can be undone there."""
    link: str | None = repair["diff_url"]
    return (
        f"{link.rpartition('?')[0]}?action=edit&oldid={repair['clean_rev_id']}"
        if link and repair["clean_rev_id"]
        else link
    )


def _repair_table(repairs: list[Row]) -> str:
    rows = ([never_a_formula(printable(str(repair[name] or ""))) for name in _REPAIR_COLUMNS] for repair in repairs)
    return "".join(map(csv_line, [_REPAIR_COLUMNS, *rows]))
