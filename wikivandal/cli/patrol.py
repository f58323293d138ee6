"""Commands for patrollers."""

import getpass
import json
from contextlib import closing
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wikivandal.cli.options import DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, json_value, print_rows
from wikivandal.cli.sources import parse_window
from wikivandal.errors import InputError, UsageError
from wikivandal.printable import printable
from wikivandal.runtime.workspace import Workspace

if TYPE_CHECKING:
    from collections.abc import Iterator

    from wikivandal.store.access.rows import Row
    from wikivandal.store.patrol.dossier import Dossier

_QUOTED_CHARACTERS = 100


class Decision(StrEnum):
    SPAMMER = "spammer"
    VANDAL = "vandal"
    BENIGN = "benign"


@with_workspace(*DATABASE, demo_flag=True)
def explain(
    workspace: Workspace,
    editor: Annotated[str, typer.Argument(help="User name or IP address.")],
    edits: Annotated[int, typer.Option(min=1, help="How many edits and votes to show.")] = 5,
    form: FormatOption = Format.TABLE,
) -> None:
    """Why an editor has their verdict, with the edits behind it."""
    from wikivandal.store.patrol.dossier import read_dossier

    with workspace.database.transaction() as connection:
        dossier = read_dossier(connection, editor, edits)
    if form is Format.JSON:
        print(json.dumps(asdict(dossier), default=json_value, indent=2))
    elif form is Format.CSV:
        print_rows(list(dossier.verdict), [list(dossier.verdict.values())], form)
    else:
        print(*map(printable, _story(dossier)), sep="\n")


@with_workspace(*DATABASE, "profile", demo_flag=True)
def decide(
    workspace: Workspace,
    editor: Annotated[str, typer.Argument(help="User name or IP address.")],
    decision: Annotated[Decision | None, typer.Argument(help="What the editor is. It covers all their edits.")] = None,
    undo: Annotated[bool, typer.Option("--undo", help="Take back the decision on this editor.")] = False,
    by: Annotated[str | None, typer.Option(help="The patroller's name; by default your login name.")] = None,
) -> None:
    """Record a patroller's decision on an editor, or take it back. Nothing is sent to the wiki."""
    from wikivandal.pipeline.live.scorer import LiveScorer
    from wikivandal.store.patrol import review
    from wikivandal.store.patrol.dossier import read_dossier

    if not (decision or undo):
        raise UsageError("Say what the editor is (spammer, vandal or benign), or give --undo.")
    with workspace.database.transaction() as connection:
        verdict = read_dossier(connection, editor, 1).verdict
    if undo and verdict["decision"] not in ([decision] if decision else list(Decision)):
        raise InputError(f"{verdict['editor']} has no such decision, so nothing was taken back.")
    with workspace.database.transaction() as connection:
        label: review.Label | None = None if undo or not decision else decision.value
        review.decide(connection, verdict["editor"], label, by or getpass.getuser())
    with closing(LiveScorer(workspace)) as scorer:
        scorer.judge_decisions()
    print(printable(f"{verdict['editor']}: {'the decision is taken back' if undo else f'decided {decision}'}."))


@with_workspace(*DATABASE, demo_flag=True)
def report(
    workspace: Workspace,
    output: Annotated[Path, typer.Option("--output", "-o", help="The file to write.")] = Path("wikivandal-report.html"),
    since: Annotated[str | None, typer.Option(help="Start of the period (UTC); by default all history.")] = None,
    until: Annotated[str | None, typer.Option(help="End of the period, which is excluded.")] = None,
) -> None:
    """Write one HTML file with the suspects, the trends, the network and the models."""
    from wikivandal.web.report import write_report

    write_report(workspace.database, output, parse_window(since, until))
    print(output)


@with_workspace(*DATABASE, "profile", "site_ranking", "encoding", demo_flag=True)
def cleanup(
    workspace: Workspace,
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write the lists to.")],
    confirmed: Annotated[bool, typer.Option("--confirmed", help="List only what patrollers have confirmed.")] = False,
) -> None:
    """Write lists for MediaWiki's own tools: pages to delete or mend, accounts to block, domains to refuse."""
    from wikivandal.web.cleanup_files import write_cleanup

    plan = write_cleanup(workspace, output, confirmed)
    counts = {
        "pages to delete": len(plan.deletions),
        "pages to mend": len({each["page_id"] for each in plan.repairs}),
        "accounts and IP addresses to block": len(plan.blocks),
        "imported editors, who cannot be blocked": len(plan.imported),
        "domains to refuse": len(plan.domains),
        "domains to check, which may be respectable": len(plan.cover),
        "pages left out because part of their history is not loaded": len(plan.unjudged),
    }
    print(*([f"{count:>7,} {what}" for what, count in counts.items() if count] or ["The lists are empty."]), sep="\n")
    print(f"Nothing on the wiki has changed. The evidence and the commands are in {output / 'index.html'}")


@with_workspace(*DATABASE, demo_flag=True)
def sample(
    workspace: Workspace,
    per_stratum: Annotated[int, typer.Option(min=1, max=1000, help="Editors from each tenth of each class.")] = 10,
    seed: Annotated[int | None, typer.Option(min=0, max=2**31, help="To repeat a draw.")] = None,
    form: FormatOption = Format.TABLE,
) -> None:
    """Draw editors at random from each network class, as the signed-network paper does. Judge them with `decide`."""
    from wikivandal.store.access.read_only import read_only_query
    from wikivandal.store.patrol.review import draw_sample

    with workspace.database.transaction() as connection:
        sample_id = draw_sample(connection, per_stratum, seed)
    query = f"SELECT editor, network_class, decile, verdict FROM samples WHERE sample_id = {sample_id} ORDER BY 2, 3, 1"
    with read_only_query(workspace.database, query) as (columns, rows):
        print_rows(columns, rows, form)


def _story(dossier: "Dossier") -> "Iterator[str]":
    verdict = dossier.verdict
    yield f"{verdict['editor']} ({verdict['editor_kind']}): {verdict['verdict']}"
    if verdict["probability"] is not None:
        yield f"Probability of being a vandal or a spammer: {verdict['probability']:.2f}."
    yield f"Why: {verdict['reasons']}"
    yield f"Figures: {verdict['figures'] or 'none'}."
    if verdict["first_flagged_at"]:
        yield f"First flagged on {verdict['first_flagged_at']:%Y-%m-%d}."
    sections = {
        f"In the network: {verdict['network_class']}": [
            f"{vote['judge']} is {'in favour' if vote['vote'] > 0 else 'against'}" for vote in dossier.votes
        ],
        "Early warning": [
            f"{each['kind']} score {each['score']:.2f} after {each['edits_read']} edit(s): {each['reasons']}"
            for each in dossier.warnings
        ],
        f"Edits, the most suspect first ({len(dossier.edits)} of {verdict['edits']:,})": [
            line for edit in dossier.edits for line in _edit_lines(edit)
        ],
        "Block log": [
            f"{each['logged_at']:%Y-%m-%d} {each['action']} of {each['target']}: {each['reason']}"
            for each in dossier.blocks
        ],
        "Decisions": [
            f"{each['decided_at']:%Y-%m-%d} {each['decided_by']}: {each['decision']}"
            + (f" (undone by {each['undone_by']})" if each["undone_at"] else "")
            for each in dossier.decisions
        ],
    }
    for heading, lines in sections.items():
        if lines:
            yield from ["", heading, *(f"  {line}" for line in lines)]


def _edit_lines(edit: "Row") -> "Iterator[str]":
    score = "not scored" if edit["score"] is None else f"score {edit['score']:.2f}"
    yield f"{edit['saved_at']:%Y-%m-%d %H:%M} {edit['page_title']}: {score}{', reverted' * edit['is_reverted']}"
    for label, part in (("summary", "comment"), ("added", "added"), ("removed", "removed")):
        if text := edit[part]:
            yield f"    {label}: {text[:_QUOTED_CHARACTERS]}{'...' * (len(text) > _QUOTED_CHARACTERS)}"
    if edit["reasons"]:
        yield f"    figures: {edit['reasons']}"
    yield f"    {edit['diff_url'] or 'revision ' + str(edit['rev_id'])}"
