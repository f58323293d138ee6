"""Repairing a page's text, and moving a page back. Each leaves one revision."""

from collections.abc import Sequence

from wikivandal.mending.acts import Act, Action, ChangedError, mark
from wikivandal.sources.api.client import RefusedError, Reply
from wikivandal.store.patrol.actions import Details, Logged


class _Revising(Action):
    def find(self, logged: Logged) -> Details | None:
        if not self.wiki.pages([page_id := logged.details["page_id"]]):
            return None
        since = {"rvstartid": logged.details["latest_id"], "rvdir": "newer", "rvlimit": "max"}
        later = self.wiki.page(page_id, prop="revisions", rvprop="ids|user|comment", **since).get("revisions", [])[1:]
        for each in later:
            if each.get("user") == self.wiki.user and mark(logged.batch_id) in each.get("comment", ""):
                return {"rev_id": each["revid"]}
        return None

    def _page(self, details: Details) -> Reply:
        if not (page := self.wiki.pages([details["page_id"]]).get(details["page_id"])):
            raise ChangedError("the page has been deleted")
        return page


class Repairing(_Revising):
    rights = ("edit",)

    def check(self, act: Act) -> Details:
        if self._page(act.details)["lastrevid"] != act.details["latest_id"]:
            raise ChangedError("the page has been edited")
        return {}

    def perform(self, acts: Sequence[tuple[Act, Logged]], summary: str) -> None:
        [(act, _)] = acts
        how, page = act.details, {"pageid": act.details["page_id"], "summary": summary, "watchlist": "nochange"}
        if how["method"] == "rollback" and "rollback" in self.wiki.rights:
            self.wiki.write("rollback", **page, user=act.editors[0])
            return
        # With the base's id, an edit that comes in between is merged or causes a conflict. It is never overwritten.
        page |= {"baserevid": how["latest_id"], "nocreate": True}
        try:
            change = {"text": act.new} if how["method"] == "edit" else {"undo": how["undo"], "undoafter": how["after"]}
            saved = self.wiki.write("edit", **page, **change)
        except RefusedError as error:
            if error.code != "undofailure":
                raise
            saved = self.wiki.write("edit", **page, text=act.new)
        if saved.get("nochange"):
            raise ChangedError("the page has been repaired already")

    def undo(self, acts: Sequence[Logged], summary: str) -> None:
        [logged] = acts
        page = self._page(logged.details)
        if not (rev_id := logged.details.get("rev_id")):
            raise ChangedError("the repair is not in the page's history")
        where = {"pageid": page["pageid"], "baserevid": page["lastrevid"], "nocreate": True}
        self.wiki.write("edit", **where, undo=rev_id, summary=summary, watchlist="nochange")


class Moving(_Revising):
    rights = ("move", "suppressredirect", "edit")

    def check(self, act: Act) -> Details:
        if (page := self._page(act.details))["title"] != act.target:
            raise ChangedError("the page has been moved")
        return {"latest_id": page["lastrevid"]}

    def perform(self, acts: Sequence[tuple[Act, Logged]], summary: str) -> None:
        [(act, _)] = acts
        where = {"from": act.target, "to": act.details["to"]}
        self.wiki.write("move", **where, noredirect=True, reason=summary, watchlist="nochange")

    def undo(self, acts: Sequence[Logged], summary: str) -> None:
        [logged] = acts
        if (title := self._page(logged.details)["title"]) == logged.details["to"]:
            self.wiki.write("move", **{"from": title}, to=logged.target, reason=summary, watchlist="nochange")
        elif title != logged.target:
            raise ChangedError("the page has been moved again")
