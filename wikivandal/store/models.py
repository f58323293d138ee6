"""Versions of models. The current one of a kind is the one promoted last."""

from collections.abc import Mapping
from typing import Any

from sqlalchemy import Connection, func, insert, select, update

from wikivandal.records import Kind
from wikivandal.store.tables.classification import classification_models
from wikivandal.store.tables.scoring import models


def current_model_id(connection: Connection, kind: Kind) -> int | None:
    promoted = select(models.c.model_id).where(models.c.kind == kind.value, models.c.promoted_at.is_not(None))
    model_id: int | None = connection.scalar(promoted.order_by(models.c.promoted_at.desc()).limit(1))
    return model_id


def model_data(connection: Connection, model_id: int) -> bytes | None:
    data: bytes | None = connection.scalar(select(models.c.data).where(models.c.model_id == model_id))
    return data


def add_model(connection: Connection, columns: Mapping[str, Any]) -> int:
    model_id: int = connection.execute(insert(models).values(columns).returning(models.c.model_id)).scalar_one()
    return model_id


def promote(connection: Connection, model_id: int) -> None:
    connection.execute(update(models).where(models.c.model_id == model_id).values(promoted_at=func.clock_timestamp()))


def models_of(connection: Connection, classification_id: int) -> dict[Kind, int]:
    query = select(*classification_models.c["kind", "model_id"])
    found = connection.execute(query.where(classification_models.c.classification_id == classification_id))
    return {Kind(kind): model_id for kind, model_id in sorted(found)}
