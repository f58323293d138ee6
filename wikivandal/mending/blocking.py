"""Blocking an account for good, or an IP address for a time. An existing block is never weakened."""

from collections.abc import Collection, Sequence
from datetime import UTC, datetime, timedelta

from wikivandal.batching import batched
from wikivandal.mending.acts import Act, Action, ChangedError, mark
from wikivandal.mending.session import Session
from wikivandal.policy import POLICY
from wikivandal.records import EditorKind, editor_named
from wikivandal.sources.api.client import Reply
from wikivandal.sources.api.parameters import NAMES_PER_REQUEST
from wikivandal.store.patrol.actions import Details, Logged

ADDRESS_DAYS = 30

_FOR_GOOD = "infinity"
_RESTRICTIONS = ("nocreate", "autoblock", "noemail")
_EXCEPTIONS = ("anononly", "allowusertalk")


class AlreadyBlockedError(ChangedError):
    pass


class Standings:
    """Who these editors are on the wiki right now."""

    def __init__(self, wiki: Session, names: Collection[str]) -> None:
        self.blocks: dict[str, list[Reply]] = {name: [] for name in names}
        self._users: dict[str, Reply] = {}
        parts = "user|by|expiry|reason|flags|restrictions"
        for some in batched(names, NAMES_PER_REQUEST):
            if accounts := [name for name in some if not _is_address(name)]:
                found = wiki.listed("users", ususers=accounts, usprop="groupmemberships")
                self._users |= {each["name"]: each for each in found}
            if valid := [name for name in some if _is_address(name) or "userid" in self._users.get(name, ())]:
                for block in wiki.listed("blocks", bkusers=valid, bkprop=parts, bklimit="max"):
                    self.blocks.setdefault(block["user"], []).append(block)

    def block_to_replace(self, name: str) -> Reply | None:
        """Raises ChangedError if the editor is to be left as they are."""
        if not _is_address(name):
            if "userid" not in (user := self._users.get(name, {})):
                raise ChangedError("the wiki has no account of this name")
            if groups := {each["group"] for each in user.get("groupmemberships", [])} - set(POLICY.plain_groups):
                raise ChangedError(f"the account is in the user group {min(groups)}")
        blocks = self.blocks[name]
        # Our own block of an address is not prolonged every day.
        if any(not each["partial"] and (_is_address(name) or each["expiry"] == _FOR_GOOD) for each in blocks):
            raise AlreadyBlockedError("there is a block already")
        if len(blocks) > 1 or (blocks and _is_address(name)):
            raise ChangedError("a new block could weaken the existing one")
        return blocks[0] if blocks else None


class Blocking(Action):
    rights = ("block",)

    def check(self, act: Act) -> Details:
        return {"replaced": Standings(self.wiki, [act.target]).block_to_replace(act.target)}

    def perform(self, acts: Sequence[tuple[Act, Logged]], summary: str) -> None:
        [(act, logged)] = acts
        is_address = _is_address(act.target)
        flags = {"nocreate": True, "autoblock": not is_address, "anononly": is_address, "allowusertalk": True}
        if old := logged.details["replaced"]:
            flags |= {name: True for name in _RESTRICTIONS if old[name]}
            flags |= {name: False for name in _EXCEPTIONS if not old[name]}
        expiry = f"{datetime.now(UTC) + timedelta(ADDRESS_DAYS):%Y-%m-%dT%H:%M:%SZ}" if is_address else _FOR_GOOD
        self.wiki.write("block", user=act.target, expiry=expiry, reason=summary, reblock=bool(old), **flags)

    def find(self, logged: Logged) -> Details | None:
        return {} if any(self._is_ours(each, logged) for each in self._blocks(logged)) else None

    def undo(self, acts: Sequence[Logged], summary: str) -> None:
        [logged] = acts
        blocks, old = self._blocks(logged), logged.details["replaced"]
        if not blocks or (old and list(map(_as_parameters, blocks)) == [_as_parameters(old)]):
            return
        if not all(self._is_ours(each, logged) for each in blocks):
            raise ChangedError("someone has changed the block since")
        if old and (old["expiry"] == _FOR_GOOD or datetime.fromisoformat(old["expiry"]) > datetime.now(UTC)):
            self.wiki.write("block", user=logged.target, reblock=True, **_as_parameters(old))
        else:
            self.wiki.write("unblock", user=logged.target, reason=summary)

    def _blocks(self, logged: Logged) -> list[Reply]:
        return Standings(self.wiki, [logged.target]).blocks[logged.target]

    def _is_ours(self, block: Reply, logged: Logged) -> bool:
        return mark(logged.batch_id) in block["reason"]


def _is_address(name: str) -> bool:
    return editor_named(name).kind is EditorKind.IP


def _as_parameters(block: Reply) -> Reply:
    limits = block.get("restrictions") or {}
    return {name: block[name] for name in ("expiry", "reason", "partial", *_RESTRICTIONS, *_EXCEPTIONS)} | {
        "pagerestrictions": [each["title"] for each in limits.get("pages", []) if "title" in each] or None,
        "namespacerestrictions": limits.get("namespaces") or None,
        "actionrestrictions": limits.get("actions") or None,
    }
