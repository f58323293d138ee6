"""The one command that changes the wiki."""

import difflib
import getpass
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Annotated

import typer

from wikivandal.cli.options import DATABASE, with_workspace
from wikivandal.errors import UsageError
from wikivandal.printable import printable
from wikivandal.records import capitalised, editor_named
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import load_mend_login

if TYPE_CHECKING:
    from wikivandal.mending.orders import Progress
    from wikivandal.mending.plan import MendPlan

_DIFF_LINES = 20
_DIFF_WIDTH = 200


@with_workspace(*DATABASE, "wiki_url", "contact", "profile", "site_ranking", "encoding", demo_flag=True)
def mend(
    workspace: Workspace,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only show the plan.")] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask.")] = False,
    unconfirmed: Annotated[
        bool, typer.Option("--unconfirmed", help="Also act on offenders whom the models are nearly sure of.")
    ] = False,
    undo: Annotated[int | None, typer.Option(metavar="BATCH", min=1, max=2**62, help="Take this batch back.")] = None,
    editor: Annotated[
        list[str] | None, typer.Option(help="With --undo: only what was done about this editor. It can be repeated.")
    ] = None,
    by: Annotated[str | None, typer.Option(help="Who gives the order; by default your login name.")] = None,
) -> None:
    """Delete, repair and block on the wiki. It shows the plan first, and asks."""
    if editor and not undo:
        raise UsageError("--editor goes with --undo. To leave an editor out of the plan, dismiss their case.")
    if workspace.is_demo and not dry_run:
        raise UsageError("The demo has no wiki to change. Add --dry-run to see its plan.")
    name = by or getpass.getuser()
    if undo:
        _undo(workspace, undo, editor or [], name, dry_run, yes)
    else:
        _mend(workspace, unconfirmed, name, dry_run, yes)


def _mend(workspace: Workspace, unconfirmed: bool, by: str, dry_run: bool, yes: bool) -> None:
    from wikivandal.mending import orders
    from wikivandal.mending.plan import plan_mending
    from wikivandal.mending.session import Session

    is_offline = dry_run and (workspace.is_demo or not workspace.settings.wiki_url)
    is_writer = not dry_run or bool(load_mend_login())
    wiki = None if is_offline else Session(workspace, is_writer)
    if wiki and not dry_run:
        orders.settle(workspace.database, wiki)
    plan = plan_mending(workspace, wiki, unconfirmed)
    print(*map(printable, _plan_lines(plan)), sep="\n", flush=True)
    if not plan.acts:
        hint = " Confirm cases on the review page (wikivandal serve), or add --unconfirmed." * (not unconfirmed)
        print(f"There is nothing to do.{hint}")
        return
    if wiki and is_writer:
        orders.require_rights(wiki, plan.acts)
    if not wiki or dry_run or not _is_agreed(f"Make these {len(plan.acts):,} changes on the wiki?", yes):
        print("Nothing on the wiki has changed.")
        return
    progress = _with_bar("Mending", lambda shown: orders.carry_out(workspace.database, wiki, plan, by, shown))
    counts = ", ".join(f"{progress.counts[each]:,} {each}" for each in ("done", "skipped", "failed"))
    print(f"Batch {progress.batch_id}: {counts}. To take it back: wikivandal mend --undo {progress.batch_id}")
    if progress.counts["failed"]:
        raise typer.Exit(1)


def _undo(workspace: Workspace, batch_id: int, editors: list[str], by: str, dry_run: bool, yes: bool) -> None:
    from wikivandal.mending import orders
    from wikivandal.mending.session import Session
    from wikivandal.mending.wording import AFTER_UNDO

    editor_ids = [editor_named(each).id for name in editors for each in {name, capitalised(name)}]
    acts = orders.acts_to_undo(workspace.database, batch_id, editor_ids)
    print(*(printable(f"Undo {each.action}: {each.target}") for each in acts), sep="\n", flush=True)
    wiki = None if dry_run else Session(workspace, to_write=True)
    if not wiki or not _is_agreed(f"Undo these {len(acts):,} changes on the wiki?", yes):
        print("Nothing on the wiki has changed.")
        return
    progress = _with_bar(
        "Undoing", lambda shown: orders.take_back(workspace.database, wiki, batch_id, editor_ids, by, shown)
    )
    print(f"Batch {batch_id}: {progress.counts['done']:,} undone, {progress.counts['failed']:,} not. {AFTER_UNDO}")
    if progress.counts["failed"]:
        raise typer.Exit(1)


def _is_agreed(question: str, yes: bool) -> bool:
    if yes:
        return True
    print(f"{question} [y/N] ", end="", flush=True)
    if not (answer := sys.stdin.readline()):
        print()
        raise UsageError("Nobody answered, so nothing was changed. Add --yes to go ahead without the question.")
    return answer.strip().lower() in ("y", "yes")


def _with_bar(label: str, work: Callable[["Progress"], None]) -> "Progress":
    from wikivandal.mending.orders import Progress
    from wikivandal.runtime.progress import ProgressBars

    with ProgressBars() as bars:
        work(progress := Progress(on_change=lambda now: bars.show(label, now.counts.total(), now.total)))
    for each in progress.problems:
        print(printable(f"Not done ({each.action}): {each.target}: {each.why}"))
    return progress


def _plan_lines(plan: "MendPlan") -> Iterator[str]:
    from wikivandal.mending.wording import HEADINGS, explained

    for action, heading in HEADINGS.items():
        if acts := plan.of(action):
            yield f"{heading} ({len(acts):,})"
            for act in acts:
                yield f"  {act.target}: {explained(act)}{' (not confirmed)' * (not act.is_confirmed)}"
                yield from _diff_lines(act.old, act.new)
            yield ""
    if plan.leftovers:
        yield f"Left for you ({len(plan.leftovers):,})"
        for each in plan.leftovers:
            yield f"  {each.target}: {each.why}"
            if link := plan.forms.link(each.action, each.target):
                yield f"      {link}"
        yield ""


def _diff_lines(old: str, new: str) -> Iterator[str]:
    changes = list(difflib.unified_diff(old.split("\n"), new.split("\n"), n=0, lineterm=""))[2:]
    for sign in "-+":
        lines = [line[1:] for line in changes if line[0] == sign and line[1:].strip()]
        for line in lines[:_DIFF_LINES]:
            half = _DIFF_WIDTH // 2
            yield f"      {sign} {line if len(line) <= _DIFF_WIDTH else f'{line[:half]} … {line[-half:]}'}"
        if len(lines) > _DIFF_LINES:
            yield f"      {sign} ({len(lines) - _DIFF_LINES:,} more lines; the review page shows them all)"
