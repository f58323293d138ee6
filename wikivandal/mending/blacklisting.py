"""Adding hosts to the list of the extension SpamBlacklist, all in one edit."""

from collections.abc import Sequence
from functools import cached_property

from wikivandal.mending.acts import Act, Action, ChangedError, mark
from wikivandal.pipeline.spam_rules import blacklist_entry
from wikivandal.sources.api.client import Reply
from wikivandal.store.patrol.actions import Details, Logged

TITLE = "MediaWiki:Spam-blacklist"


class Blacklisting(Action):
    rights = ("editinterface", "edit", "createpage")
    is_done_together = True

    def has(self, host: str) -> bool:
        return blacklist_entry(host) in self._entries

    def check(self, act: Act) -> Details:
        if self.has(act.target):
            raise ChangedError("it is on the blacklist already")
        return {}

    def perform(self, acts: Sequence[tuple[Act, Logged]], summary: str) -> None:
        self._save([*self._lines, *(_line(logged) for _, logged in acts)], summary)

    def find(self, logged: Logged) -> Details | None:
        return {} if _line(logged) in self._lines else None

    def undo(self, acts: Sequence[Logged], summary: str) -> None:
        own = set(map(_line, acts))
        if (kept := [line for line in self._lines if line not in own]) == self._lines:
            return
        if kept or not self._is_ours_alone():
            self._save(kept, summary)
        else:
            self.wiki.write("delete", title=TITLE, reason=summary, watchlist="nochange")

    @cached_property
    def _latest(self) -> Reply | None:
        revisions = self.wiki.page(TITLE, prop="revisions", rvprop="ids|content", rvslots="main").get("revisions")
        return revisions[0] if revisions else None

    @cached_property
    def _lines(self) -> list[str]:
        text: str = self._latest["slots"]["main"]["content"] if self._latest else ""
        return text.split("\n") if text else []

    @cached_property
    def _entries(self) -> set[str]:
        return {line.partition("#")[0].strip() for line in self._lines}

    def _save(self, lines: list[str], summary: str) -> None:
        base = {"baserevid": self._latest["revid"], "nocreate": True} if self._latest else {"createonly": True}
        for cached in ("_latest", "_lines", "_entries"):
            vars(self).pop(cached, None)
        self.wiki.write("edit", title=TITLE, text="\n".join(lines), summary=summary, watchlist="nochange", **base)

    def _is_ours_alone(self) -> bool:
        revisions = self.wiki.page(TITLE, prop="revisions", rvprop="user|comment", rvlimit="max")["revisions"]
        return all(each.get("user") == self.wiki.user and "wikivandal" in each.get("comment", "") for each in revisions)


def _line(logged: Logged) -> str:
    return f"{blacklist_entry(logged.target)} # {mark(logged.batch_id)}"
