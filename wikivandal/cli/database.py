"""Commands on the database itself."""

import logging
import sys
from enum import StrEnum
from typing import Annotated

import typer

from wikivandal.cli.options import CLUSTER, DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_rows
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.records import Redaction
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.read_only import read_only_query
from wikivandal.store.schema.dictionary import data_dictionary
from wikivandal.store.schema.upgrade import upgrade as apply_migrations
from wikivandal.store.server.analyst import address, analyst_role
from wikivandal.store.server.embedded import EmbeddedServer

log = logging.getLogger(__name__)

app = typer.Typer(help="Connection string, migrations and the embedded server.", no_args_is_help=True)


class Part(StrEnum):
    TEXT = "text"
    COMMENT = "comment"
    EDITOR = "editor"


@with_workspace(*DATABASE, demo_flag=True)
def sql(
    workspace: Workspace,
    query: Annotated[str, typer.Argument(help="One query on the schema analytics; - reads it from input.")],
    form: FormatOption = Format.TABLE,
) -> None:
    """Run a read-only query."""
    if query == "-":
        query = sys.stdin.read()
    with read_only_query(workspace.database, query, analyst_role(workspace.database)) as (columns, rows):
        print_rows(columns, rows, form)


@with_workspace(*DATABASE, *CLUSTER, "profile")
def forget(
    workspace: Workspace,
    revision: Annotated[list[int] | None, typer.Option(help="Remove this revision's text, summary and author.")] = None,
    only: Annotated[list[Part] | None, typer.Option(help="Of a --revision, remove only this part.")] = None,
    page: Annotated[list[str] | None, typer.Option(help="Remove this page's loaded texts and summaries.")] = None,
    editor: Annotated[list[str] | None, typer.Option(help="Remove this name from its edits and blocks.")] = None,
) -> None:
    """Remove texts or names from our copy. No later load brings them back."""
    from wikivandal.pipeline.load.forget import forget

    if not (revision or page or editor):
        raise UsageError("Say what to forget: --revision, --page or --editor.")
    parts = {part.value: part in (only or list(Part)) for part in Part}
    count = forget(workspace, [Redaction(rev_id, **parts) for rev_id in revision or ()], page or (), editor or ())
    log.info("%s stored revisions were changed. Run classify to renew the verdicts.", f"{count:,}")


@app.command()
@with_workspace(*DATABASE, demo_flag=True)
def url(
    workspace: Workspace,
    owner: Annotated[bool, typer.Option("--owner", help="That of the owner, for backups, with any password.")] = False,
    sqlalchemy: Annotated[bool, typer.Option("--sqlalchemy", help="Spelt for pandas and Superset.")] = False,
) -> None:
    """Print the read-only analyst's connection string, for psql and other tools."""
    role = None if owner else analyst_role(workspace.database)
    if not (owner or role):
        raise WikivandalError(
            "The database user may not make the analyst role. Give it CREATEROLE, or take its own URL with --owner."
        )
    print(address(workspace.database, role, "postgresql+psycopg2" if sqlalchemy else "postgresql"))
    if role and workspace.settings.database_url and not workspace.is_demo:
        log.info("If the server asks for a password, set one in psql, as the owner: \\password %s", role)


@app.command()
@with_workspace(*DATABASE)
def dictionary(workspace: Workspace) -> None:
    """Print every view and column with its meaning, as Markdown."""
    print(data_dictionary(workspace.database))


@app.command()
@with_workspace(*DATABASE)
def upgrade(workspace: Workspace) -> None:
    """Apply migrations now, rather than at the next command."""
    log.info("The database is at migration %s.", apply_migrations(workspace.locate_database()))


@app.command()
@with_workspace("home")
def stop(workspace: Workspace) -> None:
    """Stop the embedded server. The next command starts it again."""
    was_running = EmbeddedServer(workspace.settings.home).stop()
    log.info("The embedded server has stopped." if was_running else "The embedded server was not running.")
