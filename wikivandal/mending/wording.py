"""The plan in words, the same for the command and for the page."""

from wikivandal.mending.acts import Act
from wikivandal.mending.blocking import ADDRESS_DAYS
from wikivandal.records import EditorKind, editor_named

HEADINGS = {
    "delete": "Pages to delete",
    "repair": "Pages to repair",
    "move": "Pages to move back",
    "block": "Accounts and IP addresses to block",
    "blacklist": "Domains to add to the spam blacklist",
}
AFTER_UNDO = "The patrollers' decisions still hold. Undo those that were wrong, or the next plan will list them again."

_METHODS = {"rollback": "roll back", "undo": "undo", "edit": "take out"}


def explained(act: Act) -> str:
    names = ", ".join(act.editors[:3]) + " and others" * (len(act.editors) > 3) or "a hidden editor"
    if act.action == "block":
        is_address = editor_named(act.target).kind is EditorKind.IP
        how = f"for {ADDRESS_DAYS} days, but not its logged-in users" if is_address else "indefinitely"
        return f"{act.kind}; block {how}"
    if act.action == "repair":
        return f"{_METHODS[act.details['method']]} the {act.kind} by {names}"
    if act.action == "move":
        return f"back to {act.details['to']}; it was moved by {names}"
    return f"{'linked' if act.action == 'blacklist' else act.kind} by {names}"
