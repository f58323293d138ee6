"""The ingest step: work out what each source is, and load it."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from sqlalchemy.dialects.postgresql import insert

from wikivandal.errors import InputError, WikivandalError
from wikivandal.pipeline.load_dumps import load_dumps
from wikivandal.pipeline.loading import LoadResult
from wikivandal.pipeline.workspace import Workspace
from wikivandal.records import editor_named
from wikivandal.sources.text_lines import read_lines
from wikivandal.store.tables.loaded import bots

_FAILURES_SHOWN = 10


def ingest(workspace: Workspace, sources: Sequence[str], bot_list: Path | None = None) -> LoadResult:
    """Loads all that can be loaded, and then fails if anything could not."""
    files = sorted({path.absolute() for source in sources for path in _files(Path(source))})
    if bot_list:
        _load_bots(workspace, bot_list)
    result = load_dumps(workspace, files)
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
    lines = sorted(result.failures)[:_FAILURES_SHOWN]
    if (more := len(result.failures) - len(lines)) > 0:
        lines.append(f"... and {more:,} more failures.")
    lines.append(
        f"{result.revisions_new:,} new revisions were stored, in whole pages only. "
        "Mend the cause and run the same command again to complete the load."
    )
    return "\n".join(lines)
