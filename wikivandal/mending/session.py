"""A visit to the wiki with the login that may change it."""

from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

from wikivandal.batching import batched
from wikivandal.errors import UsageError, WikivandalError
from wikivandal.pipeline.load.wiki_visit import visit_wiki
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import load_mend_login
from wikivandal.sources.api.client import RefusedError, Reply
from wikivandal.sources.api.parameters import NAMES_PER_REQUEST

# As Special:BotPasswords words them in English.
GRANTS = {
    "Edit existing pages": ("edit",),
    "Create, edit, and move pages": ("createpage", "createtalk", "move", "suppressredirect"),
    "Delete pages, revisions, and log entries": ("delete", "undelete", "deletedhistory"),
    "Block and unblock users": ("block",),
    "Edit the MediaWiki namespace and sitewide/user JSON": ("editinterface",),
}
NO_LOGIN = "Mending needs a bot password of an administrator. Put it in the settings mend_user and mend_password."
NO_ADDRESS = "Mending needs the wiki's URL. Put it in the setting wiki_url."


class Session:
    """Without `to_write`, it reads as a crawl does."""

    def __init__(self, workspace: Workspace, to_write: bool) -> None:
        if not (address := workspace.settings.wiki_url):
            raise UsageError(NO_ADDRESS)
        if to_write:
            if not (login := load_mend_login()):
                raise UsageError(NO_LOGIN)
            own = {"wiki_user": login[0], "wiki_password": login[1], "wiki_token": None}
            database, workspace = workspace.database, Workspace(workspace.settings.model_copy(update=own))
            workspace.database = database
        self._wiki, access, _ = visit_wiki(workspace, address)
        self._script = access.url.removesuffix("api.php") + "index.php"
        self._tokens: dict[str, str] = {}

    @cached_property
    def _about(self) -> Reply:
        return next(self._wiki.query(meta="userinfo|siteinfo", uiprop="rights", siprop="extensions"))

    @property
    def user(self) -> str:
        return str(self._about["userinfo"]["name"])

    @property
    def rights(self) -> set[str]:
        return set(self._about["userinfo"]["rights"])

    def has_extension(self, name: str) -> bool:
        return any(each.get("name") == name for each in self._about.get("extensions", []))

    def require(self, rights: Collection[str]) -> None:
        missing = set(rights) - self.rights
        if grants := [f'"{grant}"' for grant, given in GRANTS.items() if missing.intersection(given)]:
            raise WikivandalError(
                f"Nothing was changed. The bot password of {self.user} lacks these grants: {'; '.join(grants)}. "
                f"Tick them at {self._script}?title=Special:BotPasswords. If they are ticked already, "
                f"the account itself lacks these rights: {', '.join(sorted(missing))}."
            )

    def page(self, page: int | str, **parameters: Any) -> Reply:
        """By id or by title. Lists that come in several replies are joined. A page that is gone has `missing`."""
        found: Reply = {}
        for reply in self._wiki.query(**{"pageids" if isinstance(page, int) else "titles": page}, **parameters):
            for key, value in reply["pages"][0].items():
                found[key] = [*found.get(key, []), *value] if isinstance(value, list) else value
        return found

    def listed(self, name: str, **parameters: Any) -> Iterator[Reply]:
        return (entry for reply in self._wiki.query(list=name, **parameters) for entry in reply[name])

    def pages(self, page_ids: Collection[int]) -> dict[int, Reply]:
        """Those that exist, with their title and their latest revision's id."""
        return {
            each["pageid"]: each
            for some in batched(page_ids, NAMES_PER_REQUEST)
            for reply in self._wiki.query(pageids=list(some), prop="info")
            for each in reply["pages"]
            if not each.get("missing")
        }

    def write(self, action: str, **parameters: Any) -> Reply:
        kind = "rollback" if action == "rollback" else "csrf"
        try:
            reply = self._wiki.as_user({"action": action, **parameters, "token": self._token(kind)})
        except RefusedError as error:
            # The client has logged in again, and tokens end with their session.
            if error.code != "badtoken":
                raise
            self._tokens.clear()
            reply = self._wiki.as_user({"action": action, **parameters, "token": self._token(kind)})
        result: Reply = reply[action]
        if result.get("result") == "Failure":
            causes = ", ".join(sorted(result.keys() - {"result"}))
            raise RefusedError(f"the wiki did not save the edit ({causes})", "failure")
        return result

    def _token(self, kind: str) -> str:
        if kind not in self._tokens:
            self._tokens[kind] = next(self._wiki.query(meta="tokens", type=kind))["tokens"][f"{kind}token"]
        return self._tokens[kind]
