"""The statements in sql/. A parameter is filled in only where it is part of the statement itself."""

import re
from functools import cache

from wikivandal.bundle import bundled_folder

# The driver quotes a value and pastes it in. Inside a comment or a quotation, it could end that and go on as SQL.
_COMMENT_OR_QUOTATION = re.compile(
    r"""(?P<comment>--[^\n]*|/\*.*?\*/)
    | \b[Ee]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*" | (?P<tag>\$\w*\$).*?(?P=tag)""",
    re.VERBOSE | re.DOTALL,
)


@cache
def read_sql(name: str) -> str:
    """Without its comments."""
    source = (bundled_folder("sql") / f"{name}.sql").read_text(encoding="utf-8")
    return _COMMENT_OR_QUOTATION.sub(lambda found: " " if found["comment"] else found[0], source)


@cache
def parameterised_sql(name: str) -> str:
    """For SQLAlchemy, which would take a colon inside a quotation for a parameter too."""
    return _COMMENT_OR_QUOTATION.sub(lambda found: found[0].replace(":", "\\:"), read_sql(name))


@cache
def sql_names(folder: str) -> list[str]:
    return sorted(f"{folder}/{path.stem}" for path in (bundled_folder("sql") / folder).glob("*.sql"))
