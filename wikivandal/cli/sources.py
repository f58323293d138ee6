"""The arguments that say what to load."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from wikivandal.errors import InputError, UsageError
from wikivandal.orchestration.names import WIKI_CONNECTION
from wikivandal.pipeline.load.selection import Selection
from wikivandal.records import Window
from wikivandal.runtime.workspace import Workspace

if TYPE_CHECKING:
    from wikivandal.pipeline.load.dispatch import LoadResult


@dataclass(frozen=True)
class SourceFlags:
    sources: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="SOURCE...", help="Dumps, logs, their folders or archives, - for a pipe, or a wiki's URL."
        ),
    ] = None
    page: Annotated[list[str] | None, typer.Option(help="Crawl this page; may be repeated.")] = None
    pages_from: Annotated[Path | None, typer.Option(help="Crawl the pages in this file, one title a line.")] = None
    category: Annotated[list[str] | None, typer.Option(help="Crawl the pages in this category.")] = None
    all_pages: Annotated[bool, typer.Option("--all-pages", help="Crawl the whole wiki.")] = False
    since: Annotated[str | None, typer.Option(help="Crawl from this time on (UTC).")] = None
    until: Annotated[str | None, typer.Option(help="Crawl up to, but not including, this time.")] = None
    community: Annotated[bool, typer.Option("--community", help="Also crawl elections and user pages.")] = False
    fill_gaps: Annotated[bool, typer.Option("--fill-gaps", help="Also crawl what is missing before --since.")] = False
    bots: Annotated[Path | None, typer.Option(help="A file of bots' names, one a line.")] = None

    def ingest(self, workspace: Workspace) -> "LoadResult":
        workspace.expect_work()
        from wikivandal.pipeline.load.ingest import ingest
        from wikivandal.sources.lists.names import read_name_list

        if not (sources := self.sources or list(filter(None, [workspace.settings.wiki_url]))):
            raise UsageError(
                "No wiki is set, and no SOURCE given. Set WIKIVANDAL_WIKI_URL to the wiki's URL, "
                f"or in Airflow add the Connection {WIKI_CONNECTION} with that URL as its host."
            )
        listed = read_name_list(self.pages_from, workspace.settings.encoding) if self.pages_from else []
        if self.pages_from and not listed:
            raise InputError(f"{self.pages_from}: it lists no page")
        selection = Selection(
            titles=(*(self.page or ()), *listed),
            categories=tuple(self.category or ()),
            all_pages=self.all_pages,
            window=parse_window(self.since, self.until),
            community=self.community,
            fill_gaps=self.fill_gaps,
        )
        return ingest(workspace, sources, selection, self.bots)


def parse_window(since: str | None, until: str | None) -> Window:
    return Window(_time("--since", since), _time("--until", until))


def _time(flag: str, value: str | None) -> datetime | None:
    from wikivandal.sources.files.times import parse_time

    try:
        return None if value is None else parse_time(value)
    except InputError as error:
        raise UsageError(f"{flag}: {error}") from error
