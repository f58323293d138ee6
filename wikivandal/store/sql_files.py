"""The statements in sql/."""

from functools import cache

from wikivandal.bundle import bundled_folder


@cache
def read_sql(name: str) -> str:
    return (bundled_folder("sql") / f"{name}.sql").read_text(encoding="utf-8")


@cache
def sql_names(folder: str) -> list[str]:
    return sorted(f"{folder}/{path.stem}" for path in (bundled_folder("sql") / folder).glob("*.sql"))
