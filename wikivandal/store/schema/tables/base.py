"""What all tables share."""

from typing import Any

from sqlalchemy import Column, DateTime, MetaData

SCHEMA = "store"

metadata = MetaData(schema=SCHEMA, naming_convention={"ix": "%(table_name)s_%(column_0_N_name)s_idx"})

Time = DateTime(timezone=True)


def column(name: str, kind: Any, comment: str, *, nullable: bool = False, **options: Any) -> Column[Any]:
    return Column(name, kind, comment=comment, nullable=nullable, **options)


def key(name: str, kind: Any, comment: str) -> Column[Any]:
    """Part of the primary key, with its value from the caller."""
    return column(name, kind, comment, primary_key=True, autoincrement=False)
