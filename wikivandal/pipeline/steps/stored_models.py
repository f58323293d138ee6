"""Models into the database and out of it."""

from dataclasses import replace

from sqlalchemy import Connection

from wikivandal.assessment.assess import Scorer
from wikivandal.errors import InputError
from wikivandal.models.model import Model
from wikivandal.models.model_file import pack_model, unpacked
from wikivandal.models.starters import starter_data, starter_digest, starter_model
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.wiki import models

_SPEAKERS = {"starter": "the starter model", "wiki": "this wiki's model"}


def lock_models(connection: Connection) -> None:
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal models'))")


def store_model(connection: Connection, model: Model, source: str, outcome: str, data: bytes | None = None) -> int:
    copied = {name: getattr(model, name) for name in ("trained_from", "trained_until", "threshold", "report")}
    columns = {"kind": model.kind.value, "source": source, "outcome": outcome, "data": data or pack_model(model)}
    return models.add_model(connection, columns | copied)


def stored_starter(workspace: Workspace, kind: Kind) -> int:
    """Its id. Workers read it from the database, as they may not see the folder that it came from."""
    digest = starter_digest(folder := workspace.settings.starter_models, kind)
    with workspace.database.transaction() as connection:
        lock_models(connection)
        if stored := models.newest_on_starter(connection, kind, "starter", digest):
            return int(stored.model_id)
        starter = starter_model(folder, kind)
        starter = replace(starter, report={**starter.report, "starter": digest})
        return store_model(connection, starter, "starter", "comes with wikivandal", starter_data(folder, kind))


def load_model(connection: Connection, model_id: int) -> Model:
    if (data := models.model_data(connection, model_id)) is None:
        raise InputError(f"No model has the id {model_id}. They are listed in analytics.models.")
    return unpacked(data, f"Model {model_id}")


def load_scorer(connection: Connection, model_id: int) -> Scorer:
    speaker = _SPEAKERS.get(models.source_of(connection, model_id), "the operator's model")
    return Scorer(load_model(connection, model_id), speaker)
