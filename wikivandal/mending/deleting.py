"""Deleting a page. MediaWiki cannot make that depend on the page's state, so we look before and after."""

from collections.abc import Sequence
from itertools import islice

from wikivandal.batching import batched
from wikivandal.mending.acts import Act, Action, ChangedError, mark
from wikivandal.records import Namespace
from wikivandal.sources.api.client import Reply
from wikivandal.sources.api.parameters import NAMES_PER_REQUEST
from wikivandal.store.patrol.actions import Details, Logged

_REVISIONS = {"prop": "revisions|deletedrevisions", "rvprop": "ids", "drvprop": "ids|timestamp"}
_ALL = {"rvlimit": "max", "drvlimit": "max"}
_LATEST_ENTRIES = 10


class Deleting(Action):
    rights = ("delete", "undelete", "deletedhistory", "edit", "createpage", "createtalk")

    def check(self, act: Act) -> Details:
        page = self._page(act.target)
        if page.get("pageid") != act.details["page_id"]:
            raise ChangedError("the page has been deleted or moved")
        if not _ids(page, "revisions") <= set(act.details["rev_ids"]):
            raise ChangedError("the page has been edited")
        if page["ns"] == Namespace.FILE:
            uploads = self.wiki.page(act.target, prop="imageinfo", iiprop="user", iilimit="max").get("imageinfo", [])
            if any(each.get("user") not in act.editors for each in uploads):
                raise ChangedError("someone else has uploaded a version of the file")
        return {"older_ids": sorted(_ids(page, "deletedrevisions")), "older_files": self._deleted_files(page)}

    def perform(self, acts: Sequence[tuple[Act, Logged]], summary: str) -> None:
        [(act, _)] = acts
        self.wiki.write("delete", pageid=act.details["page_id"], reason=summary, watchlist="nochange")

    def find(self, logged: Logged) -> Details | None:
        page = self._page(logged.target)
        if not (gone := _ids(page, "deletedrevisions") - set(logged.details["older_ids"])):
            return None
        log = self.wiki.listed("logevents", leaction="delete/delete", letitle=logged.target, leuser=self.wiki.user)
        if not any(mark(logged.batch_id) in each.get("comment", "") for each in islice(log, _LATEST_ENTRIES)):
            return None
        files = sorted(set(self._deleted_files(page)) - set(logged.details["older_files"]))
        if not gone <= set(logged.details["rev_ids"]):
            self._restore(page, gone, files, f"Edited just before its deletion. Restored by {mark(logged.batch_id)}")
            raise ChangedError("the page was edited just before its deletion, and has been restored")
        return {"files": files}

    def undo(self, acts: Sequence[Logged], summary: str) -> None:
        [logged] = acts
        page, own = self._page(logged.target), set(logged.details["rev_ids"])
        gone = own & _ids(page, "deletedrevisions")
        if gone and not _ids(page, "revisions") <= own:
            raise ChangedError("a new page has this title, and the two histories would be merged")
        self._restore(page, gone, logged.details.get("files", []), summary)

    def _restore(self, page: Reply, rev_ids: set[int], files: list[int], summary: str) -> None:
        """Without the times, MediaWiki would also restore all that was deleted under this title before."""
        times = {each["timestamp"] for each in page.get("deletedrevisions", []) if each["revid"] in rev_ids}
        for place, some in enumerate(batched(sorted(times, reverse=True), NAMES_PER_REQUEST)):
            what = {"timestamps": list(some), "fileids": files if files and not place else None}
            self.wiki.write("undelete", title=page["title"], **what, reason=summary, watchlist="nochange")

    def _page(self, title: str) -> Reply:
        return self.wiki.page(title, **_REVISIONS, **_ALL)

    def _deleted_files(self, page: Reply) -> list[int]:
        if page["ns"] != Namespace.FILE:
            return []
        name = page["title"].partition(":")[2]
        return [each["id"] for each in self.wiki.listed("filearchive", fafrom=name, fato=name, falimit="max")]


def _ids(page: Reply, which: str) -> set[int]:
    return {each["revid"] for each in page.get(which, [])}
