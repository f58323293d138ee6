"""The ingest step: work out what each source is, and load it."""

import logging
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from wikivandal.errors import InputError, UsageError, WikivandalError
from wikivandal.features.domains import has_public_suffix
from wikivandal.pipeline.load import gaps
from wikivandal.pipeline.load.bot_list import load_bots
from wikivandal.pipeline.load.catch_up import catch_up
from wikivandal.pipeline.load.dispatch import LoadResult
from wikivandal.pipeline.load.file_loader import File
from wikivandal.pipeline.load.file_tasks import is_pipe, load_files
from wikivandal.pipeline.load.identity import newest_revision_time, settle
from wikivandal.pipeline.load.selection import NOTHING, Selection
from wikivandal.records import Window
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.files.kinds import may_be_dump
from wikivandal.sources.lists.names import read_name_list

log = logging.getLogger(__name__)

_SHOWN = 10
_HOST = re.compile(r"(?://)?(?P<host>[\w.-]+|\[[\da-fA-F:]+\])(?P<port>:\d+)?(?:[/?]|$)")


class IncompleteLoadError(WikivandalError):
    """All else is stored."""

    def __init__(self, result: LoadResult) -> None:
        lines = _first_few(result.failures, "more, listed in analytics.runs")
        if result.revisions_new:
            lines.append(
                f"The other {result.revisions_new:,} new revisions were stored. "
                "Mend the cause and run the same command again to complete the load."
            )
        super().__init__("\n".join(lines))
        self.result = result


def ingest(
    workspace: Workspace, sources: Sequence[str], selection: Selection = NOTHING, bot_list: Path | None = None
) -> LoadResult:
    """Loads all that can be loaded, and then fails if anything could not. `selection` is for wikis."""
    addresses = list(filter(_is_address, sources))
    if not addresses and selection != NOTHING:
        raise UsageError("Pages and times can be chosen only from a wiki's URL; a file is loaded whole.")
    total, named = LoadResult(), [source for source in sources if source not in addresses]
    files = dict(sorted(file for source in named for file in _files(source, total.passed_over)))
    bot_names = read_name_list(bot_list, workspace.settings.encoding) if bot_list else []
    if files:
        total += _load(
            workspace, "load files", Window(), partial(load_files, workspace, list(map(File._make, files.items())))
        )
    if total.passed_over:
        log.info("Passed over, as no dump:\n  %s", "\n  ".join(_first_few(sorted(set(total.passed_over)), "more")))
    if named and not (total.files_read or total.failures):
        raise InputError(f"{named[0]}: the folder holds no dump")
    for address in addresses:
        for result in _crawls(workspace, address, selection):
            total += result
    if bot_list:
        load_bots(workspace.database, bot_list, bot_names)
    total.failures += [
        f"revision {rev_id}: its text is too large for the wiki's API, and is missing. "
        "Load a dump, or raise $wgAPIMaxResultSize and crawl its page."
        for rev_id in sorted(set(total.oversized))
    ]
    if total.failures:
        raise IncompleteLoadError(total)
    return total


def _crawls(workspace: Workspace, address: str, selection: Selection) -> Iterator[LoadResult]:
    from wikivandal.pipeline.load.crawl import Crawl
    from wikivandal.pipeline.load.wiki_visit import visit_wiki
    from wikivandal.sources.api.revisions import newest_id

    def crawl(chosen: Selection) -> LoadResult:
        each = Crawl(workspace, visit, chosen)
        return _load(workspace, "crawl pages" if chosen.names_pages else "crawl wiki", each.window, each.run)

    try:
        visit = visit_wiki(workspace, address)
    except WikivandalError:
        with recorded(workspace, "reach wiki", selection.window):
            raise
    database, allowed = workspace.database, workspace.settings.catch_up_revisions
    is_asked = replace(selection, fill_gaps=False) != NOTHING
    if is_asked and not selection.fill_gaps:
        yield crawl(selection)
        return
    until = min(selection.window.since or visit.facts.present, visit.facts.present)
    # The statistics may be hidden, or stale after an import.
    size = max(visit.facts.edits, newest_id(visit.wiki))
    if is_small := size <= allowed:
        yield from (crawl(Selection(window=gap)) for gap in gaps.gaps(database, None, until))
    elif not is_asked and not gaps.followed_since(database):
        raise UsageError(
            f"This wiki has about {size:,} revisions, too many to crawl unasked. Load a dump of it, and run "
            "this again to fetch what is newer. Or give --since DATE, --page TITLE or --all-pages."
        )
    if is_asked:
        yield crawl(selection)
    for day in () if is_small else gaps.missing_days(database, until):
        if allowed <= 0:
            log.info("Days before %s are still missing. The next run goes on with them.", f"{day.until:%F %R}")
            break
        yield (result := crawl(Selection(window=day)))
        allowed -= result.revisions_read


def _load(workspace: Workspace, step: str, window: Window, work: Callable[[], LoadResult]) -> LoadResult:
    held_until = newest_revision_time(workspace.database)
    try:
        with recorded(workspace, step, window) as run:
            result = work()
            settle(workspace.database, result.claims, held_until)
            catch_up(workspace)
            run.counts, run.failures = result.counts, [*result.failures, *result.warnings]
            run.window = Window(until=max(result.copy_times)) if result.copy_times else window
            if result.failures:
                raise IncompleteLoadError(result)
    except IncompleteLoadError:
        log.debug("The failures are recorded, and are raised when all else is loaded.")
    for line in _first_few(result.warnings, "more warnings, listed in analytics.runs"):
        log.warning("Warning: %s", line)
    return result


def _is_address(source: str) -> bool:
    if re.match(r"https?://", source, re.IGNORECASE):
        return True
    if not (found := _HOST.match(source)) or Path(source).exists() or Path(found["host"]).is_dir():
        return False
    host = found["host"].lower()
    is_private = re.fullmatch(r"(\d+\.){3}\d+|\[.*|localhost|.+\.(local|lan|internal|intranet|corp)", host)
    return bool(
        is_private
        or found["port"]
        or re.search(r"/(index|api)\.php", source)
        or (has_public_suffix(host) and not host.endswith(".zip"))
    )


def _files(source: str, passed_over: list[str]) -> Iterator[File]:
    folder = Path(source).absolute()
    if is_pipe(source) or folder.is_file():
        yield File(source if is_pipe(source) else str(folder), is_named=True)
    elif not folder.is_dir():
        raise InputError(f"{source}: no such file or folder")
    else:
        for path in filter(Path.is_file, folder.rglob("*")):
            if may_be_dump(str(path.relative_to(folder))):
                yield File(str(path), is_named=False)
            else:
                passed_over.append(str(path))


def _first_few(lines: list[str], others: str) -> list[str]:
    return lines if len(lines) <= _SHOWN else [*lines[:_SHOWN], f"... and {len(lines) - _SHOWN:,} {others}."]
