"""The ingest step: work out what each source is, and load it."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from sqlalchemy.dialects.postgresql import insert

from wikivandal.errors import InputError, UsageError, WikivandalError
from wikivandal.pipeline.load.catch_up import catch_up
from wikivandal.pipeline.load.dispatch import LoadResult
from wikivandal.pipeline.load.file_tasks import load_files
from wikivandal.pipeline.load.selection import NOTHING, Selection
from wikivandal.records import editor_named
from wikivandal.runtime.runs import Run, recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.api.access import wiki_access
from wikivandal.sources.files.text_lines import read_lines
from wikivandal.store.tables.loaded import bots

_FAILURES_SHOWN = 10


def ingest(
    workspace: Workspace, sources: Sequence[str], selection: Selection = NOTHING, bot_list: Path | None = None
) -> LoadResult:
    """Loads all that can be loaded, and then fails if anything could not. `selection` is for wikis."""
    urls = [source for source in sources if re.match(r"https?://", source, re.IGNORECASE)]
    if urls and selection == NOTHING:
        raise UsageError("Say what to crawl: --page, --pages-from, --category, --all-pages, or --since and --until.")
    if not urls and selection != NOTHING:
        raise UsageError("Pages and times can be chosen only from an api.php address; a file is loaded whole.")
    accesses = [wiki_access(url, workspace.settings) for url in urls]
    files = sorted({path.absolute() for source in sources if source not in urls for path in _files(Path(source))})
    if bot_list:
        _load_bots(workspace, bot_list)

    total = LoadResult()
    if files:
        with recorded(workspace, "load files") as run:
            total += _completed(workspace, run, load_files(workspace, files))
    for access in accesses:
        from wikivandal.pipeline.load.crawl import Crawl

        with recorded(workspace, "crawl pages" if selection.names_pages else "crawl wiki", selection.window) as run:
            crawl = Crawl(workspace, access, selection)
            run.window = crawl.window
            total += _completed(workspace, run, crawl.run())
    return total


def _completed(workspace: Workspace, run: Run, result: LoadResult) -> LoadResult:
    catch_up(workspace)
    run.counts, run.failures = result.counts, result.failures
    if result.failures:
        raise WikivandalError(_failure_report(result))
    return result


def _files(source: Path) -> Iterator[Path]:
    if source.is_file():
        yield source
        return
    if not source.is_dir():
        raise InputError(f"{source}: no such file or folder")
    found = [path for path in source.rglob("*") if path.is_file() and not _is_companion(path.relative_to(source))]
    if not found:
        raise InputError(f"{source}: the folder holds no dump")
    yield from found


def _is_companion(path: Path) -> bool:
    """Files that are downloaded or left beside dumps."""
    name = path.name.lower()
    return (
        any(part.startswith(".") for part in path.parts)
        or name.startswith(("readme", "license", "dumpstatus", "thumbs.db", "desktop.ini"))
        or name.removesuffix(".txt").endswith(("md5sums", "sha1sums", "sha256sums"))
        or "multistream-index" in name
    )


def _load_bots(workspace: Workspace, path: Path) -> None:
    names = (line for _, line in read_lines(path, workspace.settings.encoding) if line.strip())
    if rows := [{"editor_id": each} for each in sorted({editor_named(name).id for name in names})]:
        with workspace.database.transaction() as connection:
            connection.execute(insert(bots).on_conflict_do_nothing(), rows)


def _failure_report(result: LoadResult) -> str:
    lines = result.failures[:_FAILURES_SHOWN]
    if (more := len(result.failures) - len(lines)) > 0:
        lines.append(f"... and {more:,} more, listed in analytics.runs.")
    if result.revisions_new:
        lines.append(
            f"The other {result.revisions_new:,} new revisions were stored. "
            "Mend the cause and run the same command again to complete the load."
        )
    return "\n".join(lines)
