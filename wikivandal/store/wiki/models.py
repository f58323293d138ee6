"""Versions of models. The current one of a kind is the one promoted last; until one is, the starter scores."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, Row, func, insert, select, update

from wikivandal.records import Kind
from wikivandal.store.schema.tables.classification import classification_models
from wikivandal.store.schema.tables.scoring import models


def current_model(connection: Connection, kind: Kind) -> Row[*tuple[Any, ...]] | None:
    """Its model_id, source, is_chosen and report."""
    promoted = select(*models.c["model_id", "source", "is_chosen", "report"]).where(
        models.c.kind == kind.value, models.c.promoted_at.is_not(None)
    )
    return connection.execute(promoted.order_by(models.c.promoted_at.desc()).limit(1)).first()


def newest_on_starter(connection: Connection, kind: Kind, source: str, digest: str) -> Row[*tuple[Any, ...]] | None:
    """The model_id and report of the starter itself, or of the last training on top of it."""
    found = select(*models.c["model_id", "report"]).where(
        models.c.kind == kind.value, models.c.source == source, models.c.report["starter"].astext == digest
    )
    return connection.execute(found.order_by(models.c.model_id.desc()).limit(1)).first()


def model_data(connection: Connection, model_id: int) -> bytes | None:
    data: bytes | None = connection.scalar(select(models.c.data).where(models.c.model_id == model_id))
    return data


def add_model(connection: Connection, columns: Mapping[str, Any]) -> int:
    model_id: int = connection.execute(insert(models).values(columns).returning(models.c.model_id)).scalar_one()
    return model_id


def promote(connection: Connection, model_id: int, is_chosen: bool) -> None:
    own = update(models).where(models.c.model_id == model_id)
    connection.execute(own.values(promoted_at=func.clock_timestamp(), is_chosen=is_chosen))


def source_of(connection: Connection, model_id: int) -> str:
    source: str = connection.execute(select(models.c.source).where(models.c.model_id == model_id)).scalar_one()
    return source


def threshold_of(connection: Connection, model_id: int | None) -> float | None:
    threshold: float | None = connection.scalar(select(models.c.threshold).where(models.c.model_id == model_id))
    return threshold


def models_of(connection: Connection, classification_id: int) -> dict[Kind, int]:
    query = select(*classification_models.c["kind", "model_id"])
    found = connection.execute(query.where(classification_models.c.classification_id == classification_id))
    return {Kind(kind): model_id for kind, model_id in sorted(found)}
