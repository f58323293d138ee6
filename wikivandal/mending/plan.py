"""What mending would do: the clean-up's lists as acts, with each repair worked out, less what is done already."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from wikivandal.errors import WikivandalError
from wikivandal.history.repair import UnclearError
from wikivandal.mending.acts import Act, ChangedError
from wikivandal.mending.blacklisting import Blacklisting
from wikivandal.mending.blocking import AlreadyBlockedError, Standings
from wikivandal.mending.repairs import plan_repair
from wikivandal.mending.session import Session
from wikivandal.pipeline.cleanup import Plan, read_plan
from wikivandal.pipeline.wiki_forms import WikiForms
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.api.client import RefusedError, Reply
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import Row, read_rows, run_sql, use_one_snapshot
from wikivandal.store.wiki.texts import TextReader

# The blacklist comes last, since it would refuse a repair that restores a listed link.
ORDER = ("delete", "repair", "move", "block", "blacklist")

_RELOAD = "it has changed since the wiki was last loaded"
_GUARDED_MODELS = ("css", "javascript", "json")
_KINDS = {"spammer": "spam", "vandal": "vandalism"}


class Leftover(NamedTuple):
    """Work that only a person can do."""

    action: str
    target: str
    why: str


@dataclass
class MendPlan:
    lists: Plan
    forms: WikiForms
    only_confirmed: bool
    doubts: int
    """How often patrollers had spared something. Once more, and the plan may accuse someone wrongly."""
    acts: list[Act] = field(default_factory=list)
    leftovers: list[Leftover] = field(default_factory=list)

    def of(self, action: str) -> list[Act]:
        return [each for each in self.acts if each.action == action]


def plan_mending(workspace: Workspace, wiki: Session | None, with_unconfirmed: bool) -> MendPlan:
    """Without a session, the wiki is taken to be as it was loaded."""
    with workspace.database.transaction() as connection:
        use_one_snapshot(connection)
        if not (site := read_rows(connection, "web/review/wiki")[0])["classified_at"]:
            raise WikivandalError("There are no verdicts to act on yet. Start with: wikivandal run SOURCE")
        lists = read_plan(connection, workspace, only_confirmed=not with_unconfirmed)
        doubts = run_sql(connection, "mend/doubts", only_confirmed=not with_unconfirmed).scalar_one()
        plan = MendPlan(lists, WikiForms(site["page_prefix"]), not with_unconfirmed, doubts)
        edits = read_rows(connection, "mend/histories", page_ids=id_array(each["page_id"] for each in lists.deletions))
        histories = {page_id: list(own) for page_id, own in groupby(edits, lambda each: each["page_id"])}
        _plan_pages(plan, histories, TextReader(connection), wiki)
    _plan_blocks(plan, wiki)
    _plan_blacklist(plan, wiki)
    plan.acts.sort(key=lambda each: ORDER.index(each.action))
    return plan


def _plan_pages(plan: MendPlan, histories: dict[int, list[Row]], texts: TextReader, wiki: Session | None) -> None:
    def text_of(edit: Row) -> str | None:
        if "text" in edit:
            fetched: str | None = edit["text"]
            return fetched
        stored = texts.read(edit["text_run_id"], edit["text_offset"], edit["size"])
        return None if stored is None else stored.decode(errors="replace")

    deletions = {each["page_id"]: each for each in plan.lists.deletions}
    damage = {each["page_id"]: each for each in reversed(plan.lists.repairs)}
    pages = wiki.pages({*histories, *damage}) if wiki else _as_loaded(histories, damage)
    for page_id, edits in histories.items():
        if not (page := pages.get(page_id)):
            continue
        try:
            if page_id in deletions:
                plan.acts.append(_deletion(deletions[page_id], edits, page))
                continue
            reasons = damage[page_id]["reasons"] if page_id in damage else ""
            plan.acts += _move(edits, page, reasons)
            newer = _newer_edits(wiki, edits[-1], page) if wiki and page["lastrevid"] != edits[-1]["rev_id"] else []
            plan.acts += filter(None, [plan_repair([*edits, *newer], text_of, reasons)])
        except UnclearError as error:
            plan.leftovers.append(Leftover("delete" if page_id in deletions else "repair", page["title"], str(error)))
    certain = {each["rev_id"] for edits in histories.values() for each in edits if each["is_certain"]}
    named = {each.target for each in plan.leftovers}
    for title in dict.fromkeys(
        pages[each["page_id"]]["title"]
        for each in plan.lists.repairs
        if each["rev_id"] not in certain and each["page_id"] in pages
    ):
        if title not in named:
            plan.leftovers.append(Leftover("repair", title, "an edit to it looks bad, but nobody has confirmed that"))


def _as_loaded(histories: dict[int, list[Row]], damage: dict[int, Row]) -> dict[int, Reply]:
    return {page_id: {"title": each["page_title"]} for page_id, each in damage.items()} | {
        page_id: {"title": edits[-1]["title"], "lastrevid": edits[-1]["rev_id"]} for page_id, edits in histories.items()
    }


def _deletion(listed: Row, edits: list[Row], page: Reply) -> Act:
    if (page["title"], page["lastrevid"]) != (listed["title"], edits[-1]["rev_id"]):
        raise UnclearError(_RELOAD)
    if page.get("contentmodel") in _GUARDED_MODELS:
        raise UnclearError("it is a script or a style sheet, which an ordinary administrator could not restore")
    editors = list(dict.fromkeys(each["editor"] for each in edits if each["is_certain"] and each["editor"]))
    details = {"page_id": listed["page_id"], "rev_ids": [each["rev_id"] for each in edits]}
    return Act("delete", page["title"], edits[0]["kind"], editors, bool(listed["decision"]), listed["reasons"], details)


def _move(edits: list[Row], page: Reply, reasons: str) -> Iterator[Act]:
    move = next((each for each in edits if each["is_certain"] and each["old_title"]), None)
    if move and page["title"] == move["title"] != move["old_title"]:
        details = {"page_id": move["page_id"], "to": move["old_title"]}
        editors = [move["editor"]] if move["editor"] else []
        yield Act("move", page["title"], move["kind"], editors, move["is_confirmed"], reasons, details)


def _newer_edits(wiki: Session, last: Row, page: Reply) -> list[Row]:
    """Nobody has judged them, so they are kept like honest ones."""
    since = {"rvstartid": last["rev_id"], "rvdir": "newer", "rvlimit": "max", "rvslots": "main"}
    try:
        found = wiki.page(last["page_id"], prop="revisions", rvprop="ids|user|content", **since).get("revisions", [])
    except RefusedError as error:
        raise UnclearError(_RELOAD) from error
    if len(found) < 2 or found[0]["revid"] != last["rev_id"]:
        raise UnclearError(_RELOAD)
    honest = last | dict.fromkeys(("is_certain", "is_by_offender", "is_unchanged", "stands"), False)
    return [
        honest
        | {"title": page["title"], "rev_id": each["revid"], "editor": each.get("user")}
        | {"text": each.get("slots", {}).get("main", {}).get("content")}
        for each in found[1:]
    ]


def _plan_blocks(plan: MendPlan, wiki: Session | None) -> None:
    standings = wiki and Standings(wiki, [each["name"] for each in plan.lists.blocks])
    for each in plan.lists.blocks:
        try:
            if standings:
                standings.block_to_replace(each["name"])
        except AlreadyBlockedError:
            continue
        except ChangedError as error:
            plan.leftovers.append(Leftover("block", each["name"], str(error)))
        else:
            kind = _KINDS.get(each["verdict"], "vandalism")
            plan.acts.append(Act("block", each["name"], kind, [each["name"]], bool(each["decision"]), each["reasons"]))
    plan.leftovers += [
        Leftover("block", each["namesake"], f"the imported editor {each['name']} may or may not be this account")
        for each in plan.lists.imported
        if each["namesake"]
    ]


def _plan_blacklist(plan: MendPlan, wiki: Session | None) -> None:
    if wiki and not wiki.has_extension("SpamBlacklist"):
        return
    blacklist = wiki and Blacklisting(wiki)
    for each in (*plan.lists.domains, *plan.lists.cover):
        if blacklist and blacklist.has(each["host"]):
            continue
        if each["doubt"]:
            plan.leftovers.append(Leftover("blacklist", each["host"], f"it may be respectable: {each['doubt']}"))
        else:
            plan.acts.append(Act("blacklist", each["host"], "spam", each["editors"], each["is_confirmed"]))
