"""Templates. Whatever they print is escaped, and cannot turn the text around it."""

import secrets
from datetime import datetime
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from wikivandal.printable import printable


def _shown(value: Any) -> Any:
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M}"
    if isinstance(value, str) and not isinstance(value, Markup):
        return printable(value)
    return "" if value is None else value


def _formatted(value: Any, form: str) -> str:
    return "–" if value is None else format(value, form)


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _lines(text: str) -> Markup:
    """For a quotation whose line breaks are to show as such."""
    return Markup("\n").join(map(printable, text.replace("\t", " ").split("\n")))


_TEMPLATES = Environment(
    loader=PackageLoader("wikivandal.web"),
    autoescape=True,
    finalize=_shown,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters.update({"as": _formatted, "counted": _counted, "lines": _lines})


def render(template: str, **values: Any) -> str:
    """The page's own policy lets it load nothing from outside, and run only its own script."""
    return _TEMPLATES.get_template(f"{template}.html").render(nonce=secrets.token_urlsafe(), **values)
