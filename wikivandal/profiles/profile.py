"""A profile is the neutral one, plus that of the wiki's language, plus the operator's own."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, PositiveFloat, ValidationError

from wikivandal.errors import UsageError
from wikivandal.hosts import typed_domain
from wikivandal.settings import read_toml

_FOLDER = Path(__file__).parent
_HTML_COMMENT = re.compile(r"<!--.*?(-->|$)", re.DOTALL)

Cause = Literal["vandalism", "spam", "other"]


@lru_cache(maxsize=256)
def any_of(patterns: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns) or "(?!)", re.IGNORECASE)


def _compilable(pattern: str) -> str:
    try:
        any_of((pattern,))
    except re.error as error:
        raise ValueError(f"{pattern!r} is not a regular expression: {error.msg}") from error
    return pattern


def _as_stored_domains(text: str) -> str:
    domains = []
    for entry in re.findall(r"[^\s,;]+", text):
        if not (domain := typed_domain(entry)):
            raise ValueError(f"{entry!r} is not a domain, such as example.org")
        domains.append(domain)
    return " ".join(domains)


Patterns = tuple[Annotated[str, AfterValidator(_compilable)], ...]
Domains = tuple[Annotated[str, AfterValidator(_as_stored_domains)], ...]


class _Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Causes(_Section):
    """Patterns for the reasons that people give. The first list that matches decides."""

    other: Patterns = ()
    spam: Patterns = ()
    vandalism: Patterns = ()

    def excuses(self, reason: str) -> bool:
        return any_of(self.other).search(reason) is not None

    def cause_of(self, reason: str) -> Cause:
        # Templates carry comments that name what the block is not for.
        visible = _HTML_COMMENT.sub("", reason).replace("_", " ")
        if self.excuses(visible):
            return "other"
        if any_of(self.spam).search(visible):
            return "spam"
        return "vandalism" if any_of(self.vandalism).search(visible) else "other"


class Community(_Section):
    user_namespaces: tuple[str, ...] = ()
    election_pages: tuple[str, ...] = ()
    candidate_in: Literal["title", "section"] = "title"
    support: Patterns = ()
    oppose: Patterns = ()
    neutral: Patterns = ()
    award_images: Patterns = ()


class Words(_Section):
    """Each text holds words between spaces. A star at a word's end makes it a stem."""

    vulgar: tuple[str, ...] = ()
    pronoun: tuple[str, ...] = ()
    biased: tuple[str, ...] = ()
    sex: tuple[str, ...] = ()
    bad: tuple[str, ...] = ()
    good: tuple[str, ...] = ()
    chat: tuple[str, ...] = ()
    formal: tuple[str, ...] = ()
    letters: tuple[tuple[str, PositiveFloat], ...] = ()


class Places(_Section):
    sandboxes: tuple[str, ...] = ()
    """Titles, without the namespace or the page above."""
    popular_domains: Domains = ()
    """Each text holds domains between spaces, spelt as the hosts of stored links are."""
    shared_hosts: Domains = ()
    """Likewise. Anyone can get a subdomain of these."""


class Profile(_Section):
    blocks: Causes = Causes()
    reverts: Causes = Causes()
    words: Words = Words()
    community: Community = Community()
    places: Places = Places()


@dataclass(frozen=True)
class Profiles:
    """The operator's choice. It travels to workers, which learn the wiki's language from the database."""

    language: str | None = None
    own: Profile | None = None

    def for_wiki(self, wiki_language: str) -> Profile:
        """A wiki that has not said its language is taken to be English."""
        return _combined(self.language or wiki_language.partition("-")[0] or "en", self.own)


def load_profiles(choice: str | None) -> Profiles:
    """`choice` is the name of a built-in profile or the path of a file."""
    if choice is None or choice in _built_in():
        return Profiles(language=choice)
    if not Path(choice).is_file():
        raise UsageError(f"The profile {choice} is neither a file nor one of {', '.join(_built_in())}")
    return Profiles(own=_read(Path(choice)))


def _built_in() -> list[str]:
    return sorted(path.stem for path in _FOLDER.glob("*.toml"))


def _read(path: Path) -> Profile:
    try:
        return Profile(**read_toml(path))
    except ValidationError as error:
        problems = (f"{'.'.join(map(str, each['loc']))}: {each['msg']}" for each in error.errors())
        raise UsageError(f"{path}: {'; '.join(problems)}") from None


@cache
def _combined(language: str, own: Profile | None) -> Profile:
    layers = [_read(_FOLDER / f"{name}.toml") for name in dict.fromkeys(["neutral", language]) if name in _built_in()]
    sections: dict[str, dict[str, Any]] = {}
    for layer in [*layers, *filter(None, [own])]:
        for name, values in layer.model_dump(exclude_unset=True).items():
            section = sections.setdefault(name, {})
            for key, value in values.items():
                section[key] = section.get(key, ()) + value if isinstance(value, tuple) else value
    return Profile.model_validate(sections)
