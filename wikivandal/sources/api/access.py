"""Where a wiki is, who we are to it, and how fast we may ask."""

import re
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from urllib.parse import SplitResult, quote, urlsplit

import wikivandal
from wikivandal.errors import UsageError
from wikivandal.settings import Settings

_WIKIMEDIA_HOST = re.compile(
    r"(^|\.)(wikipedia|wiktionary|wikibooks|wikinews|wikiquote|wikisource|wikiversity|wikivoyage"
    r"|wikimedia|wikidata|wikifunctions|mediawiki)\.org\.?$"
)
_CONTACT = re.compile(r"\S@\S+\.\S|https?://\S|User:\S")


@dataclass(frozen=True)
class Pace:
    requests_per_minute: float
    concurrent_requests: int
    first_wait: float
    """Seconds before a retry when the wiki does not say; doubled each time."""
    pause_after_slow_reply: float


@dataclass(frozen=True)
class WikiAccess:
    """Travels to the workers, so its secrets stay out of its repr."""

    url: str
    user_agent: str
    pace: Pace
    timeout: float
    retries: int
    patience: float
    """Seconds for which an outage is sat out, however many tries that takes."""
    maxlag: int
    has_answered: bool = False
    """A refused connection is then an outage rather than a wrong address."""
    user: str | None = None
    password: str | None = field(default=None, repr=False)
    token: str | None = field(default=None, repr=False)
    cookies: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def host(self) -> str:
        return urlsplit(self.url).netloc


def split_address(url: str) -> SplitResult:
    try:
        address = urlsplit(url.strip())
    except ValueError as error:
        raise UsageError(f"The wiki's URL cannot be read: {error}") from None
    if address.username or address.password:
        raise UsageError("Take the login out of the URL, and set WIKIVANDAL_WIKI_USER and WIKIVANDAL_WIKI_PASSWORD.")
    if not address.hostname:
        raise UsageError(f"The wiki's URL {url} names no host.")
    return address


def wiki_access(api_url: str, settings: Settings) -> WikiAccess:
    address = split_address(api_url)
    if bool(settings.wiki_user) != bool(settings.wiki_password):
        raise UsageError("Set both WIKIVANDAL_WIKI_USER and WIKIVANDAL_WIKI_PASSWORD, or neither.")
    return replace(
        service_access(f"{address.scheme}://{address.netloc}{address.path}", settings, logged_in=True),
        user=settings.wiki_user,
        password=settings.wiki_password.get_secret_value() if settings.wiki_password else None,
        token=settings.wiki_token.get_secret_value().strip() if settings.wiki_token else None,
    )


def is_wikimedia(url: str) -> bool:
    return bool(_WIKIMEDIA_HOST.search(urlsplit(url).hostname or ""))


def service_access(url: str, settings: Settings, logged_in: bool = False) -> WikiAccess:
    """Without the wiki's login, which no other service may see."""
    if is_wikimedia(url) and not _CONTACT.search(settings.contact or ""):
        raise UsageError("Wikimedia needs a way to reach you. Set WIKIVANDAL_CONTACT to your e-mail address or a URL.")
    # A header holds neither line breaks nor most of Unicode.
    contact = f" ({quote(settings.contact, safe=' @:/;,+?=&%#')})" if settings.contact else ""
    return WikiAccess(
        url=url,
        user_agent=f"wikivandal/{wikivandal.__version__}{contact} mwapi/{version('mwapi')}",
        pace=_pace(settings, url, logged_in),
        timeout=settings.request_timeout,
        retries=settings.retries,
        # Whoever limits only the tries means it.
        patience=0 if settings.model_fields_set & {"retries", "patience"} == {"retries"} else settings.patience,
        maxlag=settings.maxlag,
    )


def _pace(settings: Settings, url: str, logged_in: bool) -> Pace:
    if is_wikimedia(url):
        at_once = 3 if logged_in and (settings.wiki_user or settings.wiki_token) else 1
        return Pace(settings.requests_per_minute or 200, settings.concurrent_requests or at_once, 5, 5)
    return Pace(settings.requests_per_minute or 600, settings.concurrent_requests or 4, 1, 0)
