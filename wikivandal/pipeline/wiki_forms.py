"""Links to the wiki's own forms, filled in, for what a person does by hand."""

from typing import NamedTuple
from urllib.parse import quote, urlencode

from wikivandal.records import EditorKind, editor_named


class WikiForms(NamedTuple):
    page_prefix: str | None
    """None if the dump did not give the wiki's URL. There are no links then."""

    def link(self, action: str, target: str, kind: str = "spam", to: str | None = None) -> str | None:
        reason = kind.capitalize()
        if action == "delete":
            return self._at(target, action="delete", wpReason=reason)
        if action == "move":
            return self._at(f"Special:MovePage/{target}", wpNewTitle=to or target, wpReason=reason)
        if action == "block":
            expiry = "1 month" if editor_named(target).kind is EditorKind.IP else "infinite"
            # The form reads a reason's text only together with a choice from its list.
            filled = {"wpExpiry": expiry, "wpReason": "other", "wpReason-other": reason}
            return self._at(f"Special:Block/{target}", **filled)
        return self._at("MediaWiki:Spam-blacklist" if action == "blacklist" else target, action="edit")

    def undo(self, title: str, rev_id: int, kind: str, after: int | None = None) -> str | None:
        """The summary keeps MediaWiki from naming the spammer."""
        span = {"undo": rev_id} | ({"undoafter": after} if after else {})
        return self._at(title, action="edit", **span, summary=kind.capitalize())

    def _at(self, title: str, **query: object) -> str | None:
        if not self.page_prefix:
            return None
        return f"{self.page_prefix}{quote(title, safe=':/')}{'&' if '?' in self.page_prefix else '?'}{urlencode(query)}"
