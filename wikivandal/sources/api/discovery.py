"""Find api.php from any address of a wiki. No login is sent on the way."""

import html
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import PurePosixPath
from urllib.parse import SplitResult, urljoin, urlsplit

import requests

from wikivandal.errors import WikivandalError
from wikivandal.settings import Settings
from wikivandal.sources.api.access import service_access, split_address
from wikivandal.sources.api.client import Limiter

SCHEME = re.compile(r"https?://", re.IGNORECASE)

# Every page names the API, even on a private wiki.
_API_LINK = re.compile(r"""href=["']([^"'<>]{0,500}api\.php)\?action=rsd""")
_API_REPLY = re.compile(r'"(?:sitename|readapidenied)"')
_PROBE = "?action=query&meta=siteinfo&format=json"
_MOST_REDIRECTS = 6
_MOST_CHUNKS = 100
_MOST_FOLDERS = 3
_LOOPBACK = ("localhost", "127.0.0.1", "::1")


class UnreachableError(WikivandalError):
    pass


def find_api(given: str, settings: Settings, limiter: Limiter) -> str:
    start = with_scheme(given)
    if SCHEME.match(given.strip()) and start.path.endswith("/api.php"):
        return start.geturl()
    finder = _Finder(settings, limiter)
    # A password never falls back to plain HTTP, unless it stays on this machine.
    may_fall_back = not SCHEME.match(given.strip()) and (not finder.has_login or start.hostname in _LOOPBACK)
    for address in (start, start._replace(scheme="http"))[: 1 + may_fall_back]:
        try:
            return finder.find(address)
        except requests.RequestException as error:
            problem = type(error).__name__
    raise UnreachableError(f"Cannot connect to {given} ({problem}). If you meant a file, there is none by that name.")


def with_scheme(given: str) -> SplitResult:
    return split_address(given if SCHEME.match(given.strip()) else f"https://{given.strip().removeprefix('//')}")


class _Finder:
    def __init__(self, settings: Settings, limiter: Limiter) -> None:
        self._settings, self._limiter = settings, limiter
        self.has_login = bool(settings.wiki_user or settings.wiki_token)

    def find(self, start: SplitResult) -> str:
        address, page = self._get(start)
        origin = f"{address.scheme}://{address.netloc}"
        if link := _API_LINK.search(page):
            # Only its path is taken: a page must not send us, and the login, to another host.
            return origin + re.sub(r"^(?:\w+:)?//[^/]*", "", urljoin(address.path, html.unescape(link[1])))
        for path in _usual_paths(address.path):
            found, reply = self._get(urlsplit(origin + path + _PROBE))
            if _API_REPLY.search(reply):
                return found._replace(query="").geturl()
        raise WikivandalError(f"No MediaWiki API was found from {start.geturl()}. Special:Version shows its URL.")

    def _get(self, address: SplitResult) -> tuple[SplitResult, str]:
        for _ in range(_MOST_REDIRECTS):
            access = service_access(url := address.geturl(), self._settings)
            headers = {"User-Agent": access.user_agent}
            with (
                self._limiter.turn(),
                requests.get(url, headers=headers, timeout=access.timeout, allow_redirects=False, stream=True) as reply,
            ):
                if reply.status_code > 500:
                    reply.raise_for_status()
                if not reply.is_redirect:
                    return address, b"".join(islice(reply.iter_content(4096), _MOST_CHUNKS)).decode(errors="replace")
            target = split_address(urljoin(url, reply.headers["Location"]))
            if self.has_login and not _keeps_secrets(address, target):
                raise WikivandalError(f"{url} redirects to {target.geturl()}. If that is your wiki, use that URL.")
            address = target
        raise WikivandalError(f"{address.geturl()} redirects without end.")


def _keeps_secrets(source: SplitResult, target: SplitResult) -> bool:
    hosts = {(each.hostname or "").removeprefix("www.") for each in (source, target)}
    return len(hosts) == 1 and target.scheme in (source.scheme, "https")


def _usual_paths(path: str) -> Iterator[str]:
    """The deepest folder first, as one host may serve several wikis."""
    place = PurePosixPath("/", re.sub(r"(index|api)\.php.*", "", path))
    for folder in dict.fromkeys([*[place, *place.parents][:_MOST_FOLDERS], PurePosixPath("/")]):
        yield from (str(folder / each) for each in ("api.php", "w/api.php"))
    yield from ("/wiki/api.php", "/mediawiki/api.php")
