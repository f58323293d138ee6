"""Scores into their tables, with the name of the model that spoke."""

import pandas as pd
from sqlalchemy import Connection, Table

from wikivandal.models.model import Model
from wikivandal.store.bulk import among, replace_rows
from wikivandal.store.database import Database
from wikivandal.store.models import source_of

_SPEAKERS = {"starter": "the starter model", "wiki": "this wiki's model"}


def speaker_of(connection: Connection, model_id: int) -> str:
    return _SPEAKERS.get(source_of(connection, model_id), "the operator's model")


def scores_of(model: Model, frame: pd.DataFrame) -> pd.DataFrame:
    """A corpus has no digests."""
    return model.explain(frame).assign(digest=frame.get("digest", 0))[["digest", "score", "reasons"]]


def store_scores(database: Database, table: Table, model_id: int, speaker: str, scores: pd.DataFrame) -> pd.DataFrame:
    """Returns no rows, so that none travel back from a worker."""
    ids, reasons = scores.index.tolist(), [f"{each} (by {speaker})" for each in scores["reasons"]]
    columns = (scores[name].tolist() for name in ("digest", "score"))
    rows = list(zip(ids, [model_id] * len(ids), *columns, reasons, strict=True))
    with database.transaction() as connection:
        replace_rows(connection, table, among(table.c[0], ids) & (table.c.model_id == model_id), rows)
    return scores.iloc[:0]
