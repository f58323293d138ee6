"""Commands for patrollers."""

import json
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from wikivandal.cli.options import DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, json_value, print_rows, printable
from wikivandal.pipeline.workspace import Workspace

if TYPE_CHECKING:
    from collections.abc import Iterator

    from wikivandal.store.dossier import Dossier, Row

_QUOTED_CHARACTERS = 100


@with_workspace(*DATABASE, demo_flag=True)
def explain(
    workspace: Workspace,
    editor: Annotated[str, typer.Argument(help="User name or address.")],
    edits: Annotated[int, typer.Option(min=1, help="How many edits and votes to show.")] = 5,
    form: FormatOption = Format.TABLE,
) -> None:
    """Why an editor has their verdict, with the edits behind it."""
    from wikivandal.store.dossier import read_dossier

    with workspace.database.transaction() as connection:
        dossier = read_dossier(connection, editor, edits)
    if form is Format.JSON:
        print(json.dumps(asdict(dossier), default=json_value, indent=2))
    elif form is Format.CSV:
        print_rows(list(dossier.verdict), [list(dossier.verdict.values())], form)
    else:
        print(*map(printable, _story(dossier)), sep="\n")


def _story(dossier: "Dossier") -> "Iterator[str]":
    verdict = dossier.verdict
    yield f"{verdict['editor']} ({verdict['editor_kind']}): {verdict['verdict']}"
    yield f"Why: {verdict['reasons']}."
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
        "Block log, which the verdict does not read": [
            f"{each['logged_at']:%Y-%m-%d} {each['action']}: {each['reason']}" for each in dossier.blocks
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
        yield f"    why: {edit['reasons']}"
    yield f"    {edit['diff_url'] or 'revision ' + str(edit['rev_id'])}"
