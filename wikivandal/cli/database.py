"""Commands on the database itself."""

import logging
from typing import Annotated

import typer

from wikivandal.cli.options import DATABASE, FormatOption, with_workspace
from wikivandal.cli.output import Format, print_rows
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store import schema
from wikivandal.store.embedded import EmbeddedServer
from wikivandal.store.read_only import read_only_query

log = logging.getLogger(__name__)

app = typer.Typer(help="Connection string, migrations and the embedded server.", no_args_is_help=True)


@with_workspace(*DATABASE, demo_flag=True)
def sql(
    workspace: Workspace,
    query: Annotated[str, typer.Argument(help="One query on the views in the schema analytics.")],
    form: FormatOption = Format.TABLE,
) -> None:
    """Run a read-only query."""
    with read_only_query(workspace.database, query) as (columns, rows):
        print_rows(columns, rows, form)


@app.command()
@with_workspace(*DATABASE, demo_flag=True)
def url(workspace: Workspace) -> None:
    """Print the connection string, for psql and other tools."""
    print(workspace.database.url)


@app.command()
@with_workspace(*DATABASE)
def upgrade(workspace: Workspace) -> None:
    """Apply migrations now, rather than at the next command."""
    log.info("The database is at migration %s.", schema.upgrade(workspace.locate_database()))


@app.command()
@with_workspace("home")
def stop(workspace: Workspace) -> None:
    """Stop the embedded server. The next command starts it again."""
    was_running = EmbeddedServer(workspace.settings.home).stop()
    log.info("The embedded server has stopped." if was_running else "The embedded server was not running.")
