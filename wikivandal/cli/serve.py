"""The commands that run until they are stopped, and who may log in to the review page."""

import logging
import socket
import sys
from contextlib import suppress
from threading import Event, Thread
from typing import Annotated

import typer

from wikivandal.cli.options import DATABASE, with_workspace
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.files import kept_secret
from wikivandal.runtime.workspace import Workspace

log = logging.getLogger(__name__)

app = typer.Typer(help="Who may log in to `wikivandal serve`.", no_args_is_help=True)

_FIRST_PATROLLER = "admin"

Name = Annotated[str, typer.Argument(help="The name that decisions will bear.")]


@with_workspace(*DATABASE, "wiki_url", "contact", "profile", demo_flag=True)
def serve(
    workspace: Workspace,
    port: Annotated[int, typer.Option(min=1, max=65535, help="Port to listen on.")] = 8090,
    host: Annotated[
        str, typer.Option(help="IP address to listen on. If others can reach it, add an HTTPS proxy.")
    ] = "127.0.0.1",
) -> None:
    """Run the review page, the gate and the scores for patrol tools, until Ctrl-C."""
    import uvicorn

    from wikivandal.store.patrol.patrollers import (
        allow_mending,
        is_right_password,
        password_hash,
        patroller_names,
        set_password,
    )
    from wikivandal.web.assess import AssessRoute
    from wikivandal.web.login import create_app_with_login
    from wikivandal.web.scores import ScoreRoutes

    # The demo's first password must not replace the real one.
    database, folder = workspace.database, workspace.settings.home / ("serve-demo" if workspace.is_demo else "serve")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with database.transaction() as connection:
        if not patroller_names(connection):
            (folder / "password").unlink(missing_ok=True)
            set_password(connection, _FIRST_PATROLLER, kept_secret(folder / "password", 15))
            allow_mending(connection, _FIRST_PATROLLER, True)
        hashed = password_hash(connection, _FIRST_PATROLLER)
    has_first_password = (folder / "password").exists() and is_right_password(hashed, kept_secret(folder / "password"))
    pages = create_app_with_login(workspace, kept_secret(folder / "session-key"))
    (scores := ScoreRoutes(workspace)).add_to(pages)
    (assess := AssessRoute(workspace)).add_to(pages)

    def work_beside() -> None:
        # In one thread, since two must not import the same libraries at once.
        scores.warm_up()
        assess.warm_up()
        from wikivandal.pipeline.live.decisions import follow_decisions

        follow_decisions(workspace, Event())

    with _listening(host, port) as listener, suppress(KeyboardInterrupt):
        print(f"The review page is at http://{f'[{host}]' if ':' in host else host}:{port}", flush=True)
        if has_first_password:
            print(f"Log in as {_FIRST_PATROLLER}, with the password in {folder / 'password'}", flush=True)
        log.info("Add patrollers with `wikivandal patroller add NAME`. Press Ctrl-C to stop.")
        Thread(target=work_beside, daemon=True).start()
        # The app reads forwarded addresses itself. Uvicorn would believe anyone on loopback.
        server = uvicorn.Server(uvicorn.Config(pages, log_level="warning", server_header=False, proxy_headers=False))
        with workspace.keeping_database_up(give_up=lambda: setattr(server, "should_exit", True)):
            server.run([listener])


@with_workspace(*DATABASE, "contact", "profile", "requests_per_minute", "skip_texts_of", "live_digest_seconds")
def follow(
    workspace: Workspace,
    url: Annotated[str | None, typer.Argument(help="The wiki's URL; by default the setting wiki_url.")] = None,
) -> None:
    """Score each edit as it is made, and give its author a verdict, until Ctrl-C."""
    from wikivandal.pipeline.live.follow import Follower
    from wikivandal.web.digest import LiveDigest

    if not (address := url or workspace.settings.wiki_url):
        raise UsageError("Give the wiki's URL, or set WIKIVANDAL_WIKI_URL.")
    with suppress(KeyboardInterrupt):
        follower, stop = Follower(workspace, address, LiveDigest(workspace).send_if_due), Event()
        with workspace.keeping_database_up(give_up=stop.set):
            follower.run(stop)


def _listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise WikivandalError(f"Cannot listen on {host}:{port}: {error.strerror}. Choose another --port.") from error


@app.command()
@with_workspace(*DATABASE, demo_flag=True)
def add(workspace: Workspace, name: Name) -> None:
    """Add a patroller, or give one a new password. It is asked for, or read from a pipe."""
    from wikivandal.store.patrol.patrollers import set_password

    if sys.stdin.isatty():
        password = typer.prompt("Password", hide_input=True, confirmation_prompt=True)
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    with workspace.database.transaction() as connection:
        set_password(connection, name, password)
    log.info("%s can log in.", name)


@app.command()
@with_workspace(*DATABASE, demo_flag=True)
def remove(workspace: Workspace, name: Name) -> None:
    """End a patroller's access at once. Their decisions stay."""
    from wikivandal.store.patrol.patrollers import remove_patroller

    with workspace.database.transaction() as connection:
        remove_patroller(connection, name)
    log.info("%s can no longer log in.", name)


@app.command()
@with_workspace(*DATABASE, demo_flag=True)
def grant(workspace: Workspace, name: Name) -> None:
    """Let a patroller change the wiki from the Mend page."""
    from wikivandal.store.patrol.patrollers import allow_mending

    with workspace.database.transaction() as connection:
        allow_mending(connection, name, True)
    log.info("%s may now mend the wiki.", name)


@app.command()
@with_workspace(*DATABASE, demo_flag=True)
def revoke(workspace: Workspace, name: Name) -> None:
    """Take that right away. The patroller can still confirm and dismiss cases."""
    from wikivandal.store.patrol.patrollers import allow_mending

    with workspace.database.transaction() as connection:
        allow_mending(connection, name, False)
    log.info("%s may no longer mend the wiki.", name)


@app.command("list")
@with_workspace(*DATABASE, demo_flag=True)
def list_names(workspace: Workspace) -> None:
    """Print their names."""
    from wikivandal.store.patrol.patrollers import patroller_names

    with workspace.database.transaction() as connection:
        for name in patroller_names(connection):
            print(name)
