"""Who may log in to the review page without Airflow."""

import secrets
from functools import cache

from argon2 import PasswordHasher
from argon2.exceptions import VerificationError
from sqlalchemy import Connection, delete, select, update
from sqlalchemy.dialects.postgresql import insert

from wikivandal.errors import InputError, UsageError
from wikivandal.store.schema.tables.review import patrollers

_SHORTEST_PASSWORD = 10
_LONGEST_NAME = 100
_HASHER = PasswordHasher()


def set_password(connection: Connection, name: str, password: str) -> None:
    if not (name.isprintable() and name == name.strip() and 0 < len(name) <= _LONGEST_NAME):
        raise UsageError(f"A patroller's name needs 1 to {_LONGEST_NAME} printable characters.")
    if len(password) < _SHORTEST_PASSWORD:
        raise UsageError(f"A password needs {_SHORTEST_PASSWORD} characters or more.")
    hashed = {"password_hash": _HASHER.hash(password), "stamp": secrets.token_hex()}
    connection.execute(
        insert(patrollers).values(name=name, **hashed).on_conflict_do_update(index_elements=["name"], set_=hashed)
    )


def remove_patroller(connection: Connection, name: str) -> None:
    if not connection.execute(delete(patrollers).where(patrollers.c.name == name)).rowcount:
        raise InputError(f"No patroller is called {name}.")


def patroller_names(connection: Connection) -> list[str]:
    return list(connection.scalars(select(patrollers.c.name).order_by(patrollers.c.name)))


def password_hash(connection: Connection, name: str) -> str | None:
    query = select(patrollers.c.password_hash).where(patrollers.c.name == name)
    return connection.scalar(query) if name.isprintable() else None


def access_of(connection: Connection, name: str) -> tuple[str | None, bool]:
    """The stamp that the patroller's sessions bear, and whether they may mend."""
    found = connection.execute(select(*patrollers.c["stamp", "may_mend"]).where(patrollers.c.name == name)).first()
    return (found.stamp, found.may_mend) if found else (None, False)


def allow_mending(connection: Connection, name: str, is_allowed: bool) -> None:
    if not connection.execute(update(patrollers).where(patrollers.c.name == name).values(may_mend=is_allowed)).rowcount:
        raise InputError(f"No patroller is called {name}.")


def end_sessions(connection: Connection, name: str) -> None:
    connection.execute(update(patrollers).where(patrollers.c.name == name).values(stamp=secrets.token_hex()))


def is_right_password(hashed: str | None, password: str) -> bool:
    """Takes as long for a name that does not exist."""
    try:
        return _HASHER.verify(hashed or _hash_of_nobody(), password.encode(errors="replace")) and hashed is not None
    except VerificationError:
        return False


@cache
def _hash_of_nobody() -> str:
    return _HASHER.hash("")
