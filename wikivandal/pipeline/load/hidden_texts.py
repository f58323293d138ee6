"""Some scrapers mark each text that they could not fetch as hidden. Believed, that would erase our copy for good."""

from collections.abc import Iterator

from wikivandal.records import Redaction, Revision

_MOST_HIDDEN_A_SHOWN = 9


class HiddenTexts:
    """Of one file. Its hidden texts are passed on as unknown ones, until the whole file is known."""

    def __init__(self) -> None:
        self._shown = 0
        self.marked: list[Redaction] = []

    @property
    def is_credible(self) -> bool:
        return len(self.marked) < _MOST_HIDDEN_A_SHOWN * self._shown

    def sift(self, revisions: Iterator[Revision]) -> Iterator[Revision]:
        for revision in revisions:
            if revision.text_hidden:
                self.marked.append(Redaction(revision.id, text=True, editor=False, comment=revision.comment is None))
                yield revision._replace(text_hidden=False, comment=revision.comment or "")
            else:
                self._shown += revision.text != b""
                yield revision
