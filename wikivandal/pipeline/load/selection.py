"""Which part of a wiki to crawl."""

from dataclasses import dataclass, field

from wikivandal.errors import UsageError
from wikivandal.records import Window


@dataclass(frozen=True)
class Selection:
    titles: tuple[str, ...] = ()
    categories: tuple[str, ...] = ()
    all_pages: bool = False
    window: Window = field(default_factory=Window)
    community: bool = False
    """Also the current election pages, and the user pages of the editors met."""
    fill_gaps: bool = False
    """Also what is missing before the window."""

    def __post_init__(self) -> None:
        if self.all_pages and self.names_pages:
            raise UsageError("Give either --all-pages or particular pages.")
        if self.fill_gaps and (self.names_pages or self.all_pages or (self.window.until and not self.window.since)):
            raise UsageError("--fill-gaps is for the whole wiki, alone or before --since.")
        if self.window.since and self.window.until and self.window.since >= self.window.until:
            raise UsageError("--since must be earlier than --until.")
        if self.community and not (self.names_pages or self.all_pages or self.window != Window()):
            raise UsageError("--community adds to a crawl: also give pages, --all-pages or a window.")

    @property
    def names_pages(self) -> bool:
        return bool(self.titles or self.categories)


NOTHING = Selection()
