"""Commands that load and classify."""

import json
import logging
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wikivandal.cli.options import CLUSTER, DATABASE, LOADING, METHOD, SCORING, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_rows
from wikivandal.cli.sources import SourceFlags
from wikivandal.errors import InputError, UsageError
from wikivandal.printable import printable
from wikivandal.runtime.workspace import Workspace

if TYPE_CHECKING:
    from wikivandal.pipeline.load.dispatch import LoadResult
    from wikivandal.store.access.rows import Row

log = logging.getLogger(__name__)


@with_workspace(*DATABASE, *CLUSTER, *LOADING, *METHOD, *SCORING, "strict")
def run(workspace: Workspace, sources: SourceFlags, form: FormatOption = Format.TABLE) -> None:
    """Load a wiki or a dump, give each editor a verdict, and show the pages that are damaged now."""
    from wikivandal.pipeline.classify import TASK_MODULE
    from wikivandal.pipeline.load.ingest import IncompleteLoadError

    workspace.expect_work(TASK_MODULE)
    try:
        _report_load(sources.ingest(workspace))
    except IncompleteLoadError as loss:
        if loss.result.revisions_read:
            _report_load(loss.result)
            log.warning("Some input could not be read; the error follows the verdicts on the rest.")
            _classify(workspace, form)
        raise
    _classify(workspace, form)


@with_workspace("home", "workers", *METHOD)
def demo(workspace: Workspace, form: FormatOption = Format.TABLE) -> None:
    """Run on a small simulated wiki, kept apart from real data."""
    from wikivandal.pipeline.load.demo import ingest_simulated_wiki

    log.info("This wiki is simulated: its editors do not exist, and its figures say nothing about accuracy.")
    with Workspace(workspace.settings.model_copy(update={"dask_scheduler": None}), demo=True) as apart:
        _report_load(ingest_simulated_wiki(apart))
        _classify(apart, form)
    log.info('\nExplore it: wikivandal sql --demo "select * from analytics.editor_verdicts limit 20"')


@with_workspace(*DATABASE, *CLUSTER, *LOADING)
def ingest(
    workspace: Workspace,
    sources: SourceFlags,
    form: FormatOption = Format.TABLE,
    from_form: Annotated[bool, typer.Option("--from-form", hidden=True)] = False,
) -> None:
    """Load history into the database. Loading it again changes nothing."""
    _report_load(result := _ingest_from_form(workspace, sources) if from_form else sources.ingest(workspace))
    if form is not Format.TABLE:
        print_rows(list(result.counts), [list(result.counts.values())], form)


@with_workspace(*DATABASE, *CLUSTER, "profile", *METHOD, *SCORING, "strict")
def classify(workspace: Workspace, form: FormatOption = Format.TABLE) -> None:
    """Give each editor a verdict, from what is loaded."""
    _classify(workspace, form)


@with_workspace(*CLUSTER, "epsilon", "rounds", "encoding")
def peel(
    workspace: Workspace,
    edge_list: Annotated[Path, typer.Argument(help="Signed edges: KONECT, SNAP or CSV.")],
    nodes: Annotated[bool, typer.Option("--nodes", help="Print each node's class and votes, not the counts.")] = False,
    form: FormatOption = Format.JSON,
) -> None:
    """Peel and vote on any signed edge list; one round unless --rounds says more."""
    from wikivandal.experiments.peel_edge_list import peel_edge_list

    result, classes = peel_edge_list(workspace, edge_list)
    if nodes:
        print_rows(["node", "class", "votes_for", "votes_against"], classes, form)
        return
    if form is Format.JSON:
        print(json.dumps(result, indent=2))
        return
    iterations = result.pop("iterations")
    print_rows(["iteration", *iterations[0]], [(n, *each.values()) for n, each in enumerate(iterations)], form)
    _print_beside_rows(f"\nNodes: {_counts(result)}.", form)


def _ingest_from_form(workspace: Workspace, sources: SourceFlags) -> "LoadResult":
    """Private to the load DAG. A path that leads to no dump counts as wrong usage there, which is not retried."""
    from wikivandal.pipeline.load.ingest import IncompleteLoadError

    try:
        return sources.ingest(workspace)
    except InputError as error:
        raise UsageError(str(error)) from error
    except IncompleteLoadError as loss:
        if any(loss.result.counts.values()):
            raise
        raise UsageError(str(loss)) from loss


def _report_load(result: "LoadResult") -> None:
    others = {name.replace("_", " "): count for name, count in list(result.counts.items())[2:] if count}
    revisions = f"Read {result.revisions_read:,} revisions, {result.revisions_new:,} of them new"
    log.info("%s.", f"{revisions}; {_counts(others)}" if others else revisions)


def _classify(workspace: Workspace, form: Format) -> None:
    from wikivandal.pipeline.classify import classify
    from wikivandal.pipeline.steps.summary import summarize

    def show_early() -> None:
        _print_damage(summarize(workspace, dealt_with=False).worst_pages, form)
        log.info("That is what the starter models found. wikivandal now learns from this wiki, and looks again.\n")

    classify(workspace, show_early)
    summary = summarize(workspace, dealt_with=form is Format.TABLE)
    if summary.is_current_only:
        log.warning(
            "Most pages are known by their current revision only. Spam pages and their last editors can be found, "
            "but not reverts, vandalism, or who added a link to an honest page. For those, load the full history."
        )
    _print_beside_rows(
        f"\n{printable(summary.wiki)}: {summary.revisions:,} revisions of {summary.pages:,} pages.", form
    )
    _print_damage(summary.worst_pages, form)
    _print_beside_rows(
        f"Verdicts: {_counts(summary.verdicts)}. They are advice: read the edits before you act.\n", form
    )
    if summary.suspects and form is Format.TABLE:
        print("Flagged editors whose damage is gone:\n")
    if summary.suspects or form is not Format.TABLE:
        print_rows(summary.columns, summary.suspects, form)
    if workspace.settings.digest_url and not workspace.is_demo:
        from wikivandal.web.digest import send_digest

        send_digest(workspace)


def _print_damage(worst: "list[Row]", form: Format) -> None:
    if not worst:
        _print_beside_rows("No page seems to be damaged now.", form)
        return
    pages, spam = worst[0]["pages"], worst[0]["spam_pages"]
    _print_beside_rows(
        f"Pages that seem damaged now: {pages:,} ({spam:,} by spam, {pages - spam:,} by vandalism).", form
    )
    if form is Format.TABLE:
        print()
        for each in worst:
            heading = f"{_shortened(each['page_title'], 70)}: {each['kind']} by {each['editor'] or 'a hidden editor'}"
            lines = (heading, f"  {each['reasons']}", f"  > {_shortened(each['excerpt'], 110)}")
            print(*map(printable, lines), sep="\n")
        print("\nTo review these pages and mend them, start `wikivandal serve`.\n")


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _counts(counts: dict[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in counts.items()) or "none"


def _print_beside_rows(prose: str, form: Format) -> None:
    """CSV and JSON on standard output must stay readable by programs."""
    print(prose, file=sys.stdout if form is Format.TABLE else sys.stderr)
