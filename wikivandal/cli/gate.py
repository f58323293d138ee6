"""The gate: write out its MediaWiki extension, and try it on the wiki's past."""

import logging
import secrets
import shutil
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlsplit

import typer

from wikivandal.bundle import bundled_folder
from wikivandal.cli.options import DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_rows
from wikivandal.errors import UsageError
from wikivandal.policy import ACTIONS
from wikivandal.runtime.workspace import Workspace

if TYPE_CHECKING:
    from wikivandal.pipeline.live.preview import Previewed

log = logging.getLogger(__name__)

app = typer.Typer(help="Stop spam before it is saved.", no_args_is_help=True)

_NAME = "WikiVandal"
_EDITORS_SHOWN = 25


@app.command()
def install(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The wiki's folder `extensions`, or any other.")],
    url: Annotated[str, typer.Option(help="Where the wiki reaches `wikivandal serve`.")] = "http://127.0.0.1:8090",
) -> None:
    """Write the MediaWiki extension to DIR/WikiVandal, and print its lines for LocalSettings.php."""
    _check_url(url)
    target = (folder := folder.expanduser().absolute()) / _NAME
    try:
        is_update = (target / "extension.json").exists()
        if not is_update and target.exists() and any(target.iterdir()):
            raise UsageError(f"{target} already holds something else. Move it away, or choose another folder.")
        # Without the sources' permissions, which may shut out the web server.
        shutil.copytree(bundled_folder("mediawiki") / _NAME, target, copy_function=shutil.copyfile, dirs_exist_ok=True)
        for path in (target, *target.rglob("*")):
            path.chmod(0o755 if path.is_dir() else 0o644)
    except OSError as error:
        raise UsageError(f"{target} cannot be written: {error.strerror or error}.") from error
    is_in_wiki = folder.name == "extensions" and (folder.parent / "api.php").exists()
    log.info("The extension is in %s. Add these lines to the end of LocalSettings.php:\n", target)
    print(f"wfLoadExtension( '{_NAME}'{'' if is_in_wiki else ', ' + _php_string(str(target / 'extension.json'))} );")
    print(f"$wgWikiVandalUrl = {_php_string(url)};")
    print(f"$wgWikiVandalToken = '{secrets.token_urlsafe(32)}';", flush=True)
    log.info("\nThen put the same token into the setting gate_token, and start `wikivandal serve` again.")
    if is_update:
        log.info("An earlier copy was replaced. If the gate already works, keep your lines and your token.")


def _check_url(url: str) -> None:
    try:
        parts = urlsplit(url)
    except ValueError as error:
        raise UsageError(f"--url is not a URL: {error}.") from error
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.query or parts.fragment:
        raise UsageError("--url must look like http://127.0.0.1:8090")


def _php_string(text: str) -> str:
    return "'" + text.replace("\\", "\\\\").replace("'", "\\'") + "'"


@app.command()
@with_workspace(*DATABASE, "profile", demo_flag=True)
def preview(workspace: Workspace, form: FormatOption = Format.TABLE) -> None:
    """Replay the wiki's history, and say what each value of gate_action would have done.

    CSV and JSON list every edit that would not simply have passed.
    """
    from wikivandal.pipeline.live import preview as replay

    edits = replay.preview(workspace)
    if form is Format.TABLE:
        _summarise(edits)
    else:
        print_rows(replay.Previewed._fields, [each for each in edits if each.at_refuse != "pass"], form)


def _summarise(edits: Iterable["Previewed"]) -> None:
    from wikivandal.pipeline.live.preview import LEVELS

    totals, others, noticed = Counter[bool](), set[str](), []
    for edit in edits:
        totals[edit.is_offender] += 1
        others.update(() if edit.is_offender else [edit.editor])
        noticed += [edit] * (edit.at_refuse != "pass")
    print(f"Spammers and vandals made {totals[True]:,} edits. {len(others):,} other editors made {totals[False]:,}.\n")
    table = []
    for level in LEVELS:
        caught = Counter(each.answer_at(level) for each in noticed if each.is_offender)
        troubled = Counter(
            action for _, action in {(e.editor, e.answer_at(level)) for e in noticed if not e.is_offender}
        )
        stopped = caught["challenge"] + caught["refuse"]
        share = f"{stopped / totals[True]:.0%}" if totals[True] else ""
        table.append((level, *(caught[each] for each in LEVELS), share, *(troubled[each] for each in LEVELS)))
    columns = ["gate_action", "bad edits tagged", "challenged", "refused", "held up"]
    print_rows([*columns, "other editors tagged", "challenged", "refused"], table, Format.TABLE)
    _list_troubled([each for each in noticed if not each.is_offender and each.at_challenge == "challenge"])
    print("\nSpammers and vandals are those of today's verdicts, so check them on the review page first.")


def _list_troubled(edits: list["Previewed"]) -> None:
    edits = sorted(edits, key=lambda each: (ACTIONS.index(each.at_refuse), each.saved_at), reverse=True)
    worst: dict[str, Previewed] = {}
    for edit in edits:
        worst.setdefault(edit.editor, edit)
    if not worst:
        print("\nNo other editor would have been challenged or refused.")
        return
    print("\nThe other editors who would have been challenged or refused, each with one edit:\n")
    rows = [
        (each.editor, each.at_refuse, each.saved_at.date(), each.rev_id, each.page_title) for each in worst.values()
    ]
    print_rows(["editor", "at worst", "day", "revision", "page"], rows[:_EDITORS_SHOWN], Format.TABLE)
    if len(rows) > _EDITORS_SHOWN:
        print(f"... and {len(rows) - _EDITORS_SHOWN:,} more, which --format csv lists.")
