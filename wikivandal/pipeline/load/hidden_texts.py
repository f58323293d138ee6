"""Some scrapers mark each text that they could not fetch as hidden. Believed, that would erase our copy for good."""

from collections.abc import Iterator

from wikivandal.records import Redaction, Revision

_MOST_HIDDEN_A_SHOWN = 9


class HiddenTexts:
    """Of one file."""

    def __init__(self, is_trusted: bool) -> None:
        self._is_trusted, self._shown, self._hidden = is_trusted, 0, 0
        self.doubted: list[Redaction] = []
        """Passed on as unknown texts, until the whole file is known."""

    @property
    def is_credible(self) -> bool:
        return self._is_trusted or self._hidden < _MOST_HIDDEN_A_SHOWN * self._shown

    @property
    def believed(self) -> list[Redaction]:
        """At the file's end."""
        return self.doubted if self.is_credible or self._hidden == 1 else []

    def sift(self, revisions: Iterator[Revision]) -> Iterator[Revision]:
        for revision in revisions:
            if not revision.text_hidden:
                self._shown += revision.text != b""
                yield revision
                continue
            self._hidden += 1
            if self.is_credible:
                yield revision
            else:
                self.doubted.append(Redaction(revision.id, text=True, editor=False, comment=revision.comment is None))
                yield revision._replace(text_hidden=False, comment=revision.comment or "")
