"""A message on new standing damage, to a chat, mail or webhook address."""

import logging
import re
import time

import apprise

from wikivandal.errors import NothingToDoError, UsageError, WikivandalError
from wikivandal.printable import printable
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import copy_rows
from wikivandal.store.rows import Row, read_rows
from wikivandal.store.tables.review import announced

log = logging.getLogger(__name__)
# Its messages may quote an address, and with it a token.
logging.getLogger("apprise").addFilter(lambda record: False)

_PAGES_NAMED = 10
_NAME_CHARACTERS = 80
# Chats would make mentions, links and markup of these. Their full-width twins mean nothing.
_LIVE_MARKS = re.compile(r"[@<>\[\]*`~|#&]|(?<=\S)\.(?=[^\W\d])|(?<=:)/")


def send_digest(workspace: Workspace) -> int:
    """Returns the number of pages told of. If an address fails, the next digest tells of them again."""
    if not workspace.settings.digest_url:
        raise NothingToDoError("The setting digest_url is not set.")
    addresses = apprise.Apprise()
    if not addresses.add(workspace.settings.digest_url.get_secret_value().split()):
        raise UsageError("digest_url holds an address that Apprise cannot read. Its manual lists their forms.")
    with recorded(workspace, "digest") as run, workspace.database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal digest'))")
        damage = read_rows(connection, "web/digest")
        pages = list({each["page_id"]: None for each in damage})
        if damage:
            wiki = read_rows(connection, "web/review/wiki")[0]["name"]
            title = f"Newly damaged pages on {_inert(wiki)}: {len(pages):,}"
            if not addresses.notify(_body(damage, pages), title, body_format=apprise.NotifyFormat.TEXT):
                raise WikivandalError("The digest could not be sent; all else is stored. Check digest_url.")
            copy_rows(connection, announced, ([each["rev_id"]] for each in damage))
            log.info("A digest was sent. Pages in it: %s.", len(pages))
        run.counts = {"pages": len(pages)}
    return len(pages)


class LiveDigest:
    """For a follower, if the setting live_digest_seconds asks for it."""

    def __init__(self, workspace: Workspace) -> None:
        if workspace.settings.live_digest_seconds and not workspace.settings.digest_url:
            raise UsageError("live_digest_seconds needs digest_url too.")
        self._workspace, self._due = workspace, 0.0
        self._told: Row = {}

    def send_if_due(self) -> None:
        if not (seconds := self._workspace.settings.live_digest_seconds) or time.monotonic() < self._due:
            return
        with self._workspace.database.transaction() as connection:
            pulse = read_rows(connection, "web/review/pulse")[0]
            has_news = pulse != self._told and bool(read_rows(connection, "web/digest"))
        if has_news:
            self._due = time.monotonic() + seconds
            send_digest(self._workspace)
        self._told = pulse


def _body(damage: list[Row], pages: list[int]) -> str:
    worst = {each["page_id"]: each for each in reversed(damage)}
    lines = [
        f"{_inert(each['page_title'])}: likely {each['kind']} by {_inert(each['editor'] or 'a hidden editor')}\n"
        f"{printable(each['diff_url'] or 'revision ' + str(each['rev_id']))}"
        for each in map(worst.__getitem__, pages[:_PAGES_NAMED])
    ]
    more = len(pages) - len(lines)
    return "\n".join([*lines, *[f"... and {more:,} more."] * (more > 0)])


def _inert(name: str) -> str:
    return _LIVE_MARKS.sub(lambda mark: chr(ord(mark[0]) + 0xFEE0), printable(name[:_NAME_CHARACTERS]))
