"""A message on new standing damage, to a chat, mail or webhook address."""

import hashlib
import logging
import re
import time
from functools import cache
from typing import NamedTuple

import apprise
from apprise.conversion import convert_between

from wikivandal.errors import NothingToDoError, UsageError, WikivandalError
from wikivandal.printable import printable
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import copy_rows
from wikivandal.store.access.rows import Row, read_rows
from wikivandal.store.schema.tables.review import announced

log = logging.getLogger(__name__)
# Its messages may quote an address, and with it a token.
logging.getLogger("apprise").addFilter(lambda record: False)

_PAGES_NAMED = 10
_NAME_CHARACTERS = 80
# For the markup and the line break with which Apprise joins a title to its body.
_JOINT_CHARACTERS = 20
_TEXT = apprise.NotifyFormat.TEXT
# Chats would make mentions, links and markup of these. Their full-width twins mean nothing.
_LIVE_MARKS = re.compile(r"[@<>\[\]*`~|#&]|(?<=\S)\.(?=[^\W\d])|(?<=:)/")


class _Recipient(NamedTuple):
    name: str
    """For messages, which must not show the address."""
    key: str
    service: apprise.NotifyBase


def send_digest(workspace: Workspace) -> int:
    """Returns the number of pages told of. An address that fails is told of them by the next digest; no other is."""
    if not workspace.settings.digest_url:
        raise NothingToDoError("The setting digest_url is not set.")
    recipients = _recipients(workspace)
    with recorded(workspace, "digest") as run:
        pages: set[int] = set()
        failed = []
        for recipient in recipients:
            if (told := _tell(workspace, recipient)) is None:
                failed.append(recipient.name)
            else:
                pages |= told
        run.counts = {"pages": len(pages)}
        if failed:
            raise WikivandalError(
                f"The digest could not be sent to {' and '.join(failed)}; all else is stored. Check digest_url."
            )
    return len(pages)


class LiveDigest:
    """For a follower, if the setting live_digest_seconds asks for it."""

    def __init__(self, workspace: Workspace) -> None:
        if workspace.settings.live_digest_seconds and not workspace.settings.digest_url:
            raise UsageError("live_digest_seconds needs digest_url too.")
        self._workspace, self._due = workspace, 0.0
        self._keys = [each.key for each in _recipients(workspace)] if workspace.settings.live_digest_seconds else []
        self._told: Row = {}

    def send_if_due(self) -> None:
        if not (seconds := self._workspace.settings.live_digest_seconds) or time.monotonic() < self._due:
            return
        with self._workspace.database.transaction() as connection:
            pulse = read_rows(connection, "web/review/pulse")[0]
            has_news = pulse != self._told and any(
                read_rows(connection, "web/digest", recipient=key) for key in self._keys
            )
        if has_news:
            self._due = time.monotonic() + seconds
            send_digest(self._workspace)
        self._told = pulse


def _recipients(workspace: Workspace) -> list[_Recipient]:
    setting, recipients = workspace.settings.digest_url, []
    for number, address in enumerate(setting.get_secret_value().split() if setting else (), 1):
        if not (service := apprise.Apprise.instantiate(address)):
            raise UsageError(f"Apprise cannot read URL {number} of digest_url. Its manual lists their forms.")
        recipients.append(_Recipient(f"URL {number} ({service.service_name})", _key(address), service))
    return recipients


@cache
def _key(address: str) -> str:
    """Slow, as an address may hold a weak password. Its user and host do the work of a salt."""
    secret = address.encode(errors="backslashreplace")
    return hashlib.scrypt(secret, salt=b"wikivandal digest", n=1 << 14, r=8, p=1, dklen=16).hex()


def _tell(workspace: Workspace, recipient: _Recipient) -> set[int] | None:
    """The pages told of, or None if that failed. In a transaction of its own, which no other address can undo."""
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal digest'))")
        if not (damage := read_rows(connection, "web/digest", recipient=recipient.key)):
            return set()
        worst: dict[int, Row] = {}
        for each in damage:
            worst.setdefault(each["page_id"], each)
        wiki = read_rows(connection, "web/review/wiki")[0]["name"]
        title, body = _message(recipient.service, wiki, list(worst.values()))
        if not apprise.Apprise(recipient.service).notify(body, title, body_format=_TEXT):
            return None
        copy_rows(connection, announced, ((each["rev_id"], recipient.key) for each in damage))
    log.info("A digest was sent to %s. Pages in it: %s.", recipient.name, len(worst))
    return set(worst)


def _message(service: apprise.NotifyBase, wiki: str, pages: list[Row]) -> tuple[str, str]:
    """The title and the body, with as many pages as the service takes. Cutting the text would lose the count."""
    full, short = (f"Newly damaged pages{where}: {len(pages):,}" for where in (f" on {_inert(wiki)}", ""))
    title = short if 0 < service.title_maxlen < len(full) else full
    entries = [
        f"{_inert(each['page_title'])}: likely {each['kind']} by {_inert(each['editor'] or 'a hidden editor')}. "
        f"{each['reason']}\n"
        f"{printable(each['diff_url'] or 'revision ' + str(each['rev_id']))}"
        for each in pages[:_PAGES_NAMED]
    ]
    for named in range(len(entries), 0, -1):
        more = len(pages) - named
        body = "\n".join([*entries[:named], *[f"... and {more:,} more."] * (more > 0)])
        if _fits(service, title, body):
            return title, body
    return "", full if _fits(service, "", full) else short


def _fits(service: apprise.NotifyBase, title: str, body: str) -> bool:
    if 0 < service.title_maxlen < len(title):
        return False
    is_joined = bool(title) and (service.title_maxlen <= 0 or service.overflow_amalgamate_title)
    sent = convert_between(_TEXT, service.resolve_format(_TEXT), f"{title}\n{body}" if is_joined else body)
    has_too_many_lines = 0 < service.body_max_line_count <= sent.count("\n")
    return len(sent) + _JOINT_CHARACTERS * is_joined <= service.body_maxlen and not has_too_many_lines


def _inert(name: str) -> str:
    return _LIVE_MARKS.sub(lambda mark: chr(ord(mark[0]) + 0xFEE0), printable(name[:_NAME_CHARACTERS]))
