"""From an Airflow run to the arguments of `wikivandal ingest`."""

from collections.abc import Mapping
from datetime import UTC, timedelta
from typing import Any

from airflow.sdk import Context


def nightly_arguments(context: Context) -> list[str]:
    """The form's window if it has one; else the data interval; else, for a run without a date, the last whole day.

    A night also fills the gaps before its day. A backfill's other days are on their way.
    """
    if given := _window_flags(context["params"]):
        return ["ingest", *given]
    since, until = context.get("data_interval_start"), context.get("data_interval_end")
    if since is None or until is None:
        midnight = context["dag_run"].run_after.astimezone(UTC).replace(hour=0, minute=0, second=0, microsecond=0)
        return ["ingest", *_window_flags({"since": midnight - timedelta(days=1), "until": midnight}), "--fill-gaps"]
    is_night = context["dag_run"].run_type == "scheduled"
    return ["ingest", *_window_flags({"since": since, "until": until}), *["--fill-gaps"] * is_night]


def form_arguments(context: Context) -> list[str]:
    """Values are joined to their flags, and paths follow "--", so that no entry of the form can pass for a flag."""
    form = context["params"]
    flags = [f"--page={title}" for title in form["pages"] or () if title.strip()]
    flags += [f"--category={form['category']}"] if form["category"] else []
    flags += ["--all-pages"] if form["all_pages"] else []
    return ["ingest", *flags, *_window_flags(form), *(["--from-form", "--", form["dump"]] if form["dump"] else [])]


def is_last_of_its_backfill(context: Context) -> bool:
    """True also for any run that is not part of a backfill."""
    run, task = context["dag_run"], context["ti"]
    if run.run_type != "backfill":
        return True
    unfinished = ["scheduled", "queued", "running", "up_for_retry"]
    return not (
        task.get_dr_count(run.dag_id, states=["queued"])
        or task.get_ti_count(run.dag_id, task_ids=["load"], states=unfinished)
    )


def _window_flags(ends: Mapping[str, Any]) -> list[str]:
    return [f"--{end}={ends[end]}" for end in ("since", "until") if ends.get(end)]
