"""The statements in sql/. A parameter is filled in only where it is part of the statement itself."""

import hashlib
import re
from functools import cache

from wikivandal.bundle import bundled_folder
from wikivandal.policy import POLICY

# The driver quotes a value and pastes it in. Inside a comment or a quotation, it could end that and go on as SQL.
_COMMENT_OR_QUOTATION = re.compile(
    r"""(?P<comment>--[^\n]*|/\*.*?\*/)
    | \b[Ee]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*" | (?P<tag>\$\w*\$).*?(?P=tag)""",
    re.VERBOSE | re.DOTALL,
)
_POLICY_VALUE = re.compile(r":policy_(\w+)")


@cache
def read_sql(name: str) -> str:
    """Without its comments, and with the policy's values, which a view could not take as parameters."""
    source = (bundled_folder("sql") / f"{name}.sql").read_text(encoding="utf-8")
    bare = _COMMENT_OR_QUOTATION.sub(lambda found: " " if found["comment"] else found[0], source)
    return _POLICY_VALUE.sub(lambda found: _literal(getattr(POLICY, found[1])), bare)


@cache
def parameterised_sql(name: str) -> str:
    """For SQLAlchemy, which would take a colon inside a quotation for a parameter too."""
    return _COMMENT_OR_QUOTATION.sub(lambda found: found[0].replace(":", "\\:"), read_sql(name))


@cache
def sql_names(folder: str) -> list[str]:
    return sorted(f"{folder}/{path.stem}" for path in (bundled_folder("sql") / folder).glob("*.sql"))


def sql_digest(*names: str) -> str:
    """Changes with the statements in these files or folders, but not with their comments or layout."""
    statements = [read_sql(each) for name in names for each in sql_names(name) or [name]]
    return hashlib.sha256(" ".join(" ".join(statements).split()).encode()).hexdigest()


def _literal(value: object) -> str:
    if isinstance(value, tuple):
        return f"ARRAY[{', '.join(map(_literal, value))}]"
    return "'" + value.replace("'", "''") + "'" if isinstance(value, str) else repr(value)
