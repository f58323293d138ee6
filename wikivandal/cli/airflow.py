"""Commands for Airflow: start it, and run one of its tasks."""

import logging
from typing import Annotated, Any

import typer

from wikivandal.cli.options import CLUSTER, DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_rows
from wikivandal.errors import NothingToDoError
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace

log = logging.getLogger(__name__)


@with_workspace(*DATABASE, *CLUSTER, "wiki_url", "contact")
def airflow(
    workspace: Workspace,
    port: Annotated[int, typer.Option(min=1, max=65535, help="Port of the web UI.")] = 8080,
    host: Annotated[
        str, typer.Option(help="IP address to listen on. If others can reach it, add an HTTPS proxy.")
    ] = "127.0.0.1",
) -> None:
    """Run Airflow on this machine, with the DAGs and the review page, until Ctrl-C."""
    from wikivandal.orchestration.environment import USER, prepare_home
    from wikivandal.orchestration.launcher import Airflow

    log.info("Starting Airflow; this takes about half a minute.")
    home = prepare_home(workspace.settings, host, port)
    server = Airflow(home)
    try:
        with server.running():
            password = f"in {home.password_file}" if home.password_file else "that you set"
            print(f"Airflow is at {home.url}\nLog in as {USER}, with the password {password}", flush=True)
            if not workspace.settings.wiki_url:
                log.info("The nights start once a wiki is set: by --wiki-url, or by the Connection wikivandal_wiki.")
            log.info("Press Ctrl-C to stop.")
            server.watch()
    except KeyboardInterrupt:
        log.info("Airflow has stopped.")


@with_workspace("strict")
def step(workspace: Workspace, name: str, draft: int = 0, form: FormatOption = Format.JSON) -> None:
    """One step of a classification, or one training. Private to the DAGs."""
    from wikivandal.pipeline.classify import run_step, start, step_named
    from wikivandal.pipeline.steps.drafts import exclusively

    summary: dict[str, Any]
    try:
        if name == "report":
            from wikivandal.web.report import write_weekly_report

            summary = {"report": str(write_weekly_report(workspace.database, workspace.settings.home))}
        elif name == "digest":
            from wikivandal.web.digest import send_digest

            summary = {"pages": send_digest(workspace)}
        elif name.startswith("train_"):
            from wikivandal.pipeline.learn.train import train

            summary = train(workspace, Kind(name.removeprefix("train_")))
        else:
            with exclusively(workspace, shared=True):
                summary = (
                    {"draft": start(workspace)} if name == "start" else run_step(workspace, step_named(name), draft)
                )
    except NothingToDoError as error:
        summary = {"skipped": str(error)}
    print_rows(list(summary), [list(summary.values())], form)
