"""One self-contained HTML file on a period."""

from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from sqlalchemy import func, select

from wikivandal.errors import WikivandalError
from wikivandal.files import REPORT_NAME, check_writable, replace_file
from wikivandal.records import Window
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import Row, read_rows, use_one_snapshot
from wikivandal.store.schema.tables.loaded import revisions
from wikivandal.web import charts
from wikivandal.web.pages import render

if TYPE_CHECKING:
    from wikivandal.web.review import Patroller

_SUSPECTS_SHOWN = 50
_PAGES_SHOWN = 20
_PARTS = (
    "totals",
    "suspects",
    "days",
    "peeling",
    "reputations",
    "edit_lengths",
    "edge_counts",
    "models",
    "transitions",
    "backtest",
)


def write_report(database: Database, path: Path, period: Window) -> None:
    check_writable(path)
    replace_file(path, report_page(database, period).encode())


def report_page(database: Database, period: Window, patroller: "Patroller | None" = None) -> str:
    """For a patroller it is a view of the review page; otherwise it stands alone, without a script."""
    with database.transaction() as connection:
        use_one_snapshot(connection)
        if not (wiki := read_rows(connection, "web/review/wiki")[0])["classified_at"]:
            raise WikivandalError("There are no verdicts to report yet. Run classify first.")
        parameters = {"since": period.since, "until": period.until, "most": _SUSPECTS_SHOWN}
        data = {name: read_rows(connection, f"web/report/{name}", **parameters) for name in _PARTS}
        data["damage"] = read_rows(connection, "steps/summary/worst_pages", most=_PAGES_SHOWN)
    pictures = {
        "over_time": data["days"] and charts.over_time(data["days"]),
        "network": data["reputations"] and charts.network(data["peeling"], data["reputations"]),
        "backtest": data["backtest"] and charts.backtest(data["backtest"]),
        "models": [charts.model(each) for each in data["models"]],
        "transitions": data["transitions"] and charts.transitions(data["transitions"]),
    }
    graphs = _graph_figures(data["reputations"], data["edge_counts"])
    return render("report", view="report", patroller=patroller, wiki=wiki, charts=pictures, graphs=graphs, **data)


def last_week(database: Database) -> Window:
    """The last seven loaded days."""
    with database.transaction() as connection:
        last_day = connection.scalar(select(func.date_trunc("day", func.max(revisions.c.saved_at))))
    return Window(last_day and last_day - timedelta(days=6))


def write_weekly_report(database: Database, folder: Path) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    write_report(database, folder / REPORT_NAME, last_week(database))
    return folder / REPORT_NAME


def _graph_figures(reputations: list[Row], edge_counts: list[Row]) -> list[Row]:
    """The upper part of the paper's Table II."""
    graphs = []
    for name, sides in (("Whole network", {True, False}), ("Reliable set", {True}), ("The rest", {False})):
        nodes = sum(row["editors"] for row in reputations if (row["network_class"] == "reliable") in sides)
        within = [row for row in edge_counts if {row["from_reliable"], row["to_reliable"]} <= sides]
        positive, negative = (sum(row[sign] for row in within) for sign in ("positive", "negative"))
        graphs.append(
            {"name": name, "nodes": nodes, "positive": positive, "negative": negative}
            | {"reputation": (positive - negative) / nodes if nodes else None}
            | {"density": (positive + negative) / (nodes * (nodes - 1)) if nodes > 1 else None}
        )
    return graphs
