"""What a release stored opens whole today. Add a fixture for each released migration; never change one.

A fixture holds the rows of a small made-up wiki as INSERT statements, and what each view showed of them,
but for columns that follow the clock.
"""

import gzip
import json
from pathlib import Path

import pandas as pd
import pytest
from alembic import command
from alembic.config import Config

from tests.wikis import history, load, rows, value
from wikivandal.errors import NothingToDoError
from wikivandal.models.model_file import read_model
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.live.preview import preview
from wikivandal.store import migrations
from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import read_rows
from wikivandal.store.schema.upgrade import ensure_schema

RELEASED = Path(__file__).parent / "released"


@pytest.mark.parametrize("fixture", sorted(RELEASED.glob("*.json.gz")), ids=lambda path: path.name)
def test_a_released_database_upgrades_with_nothing_lost(fixture, server, workspace):
    migration, stored = fixture.name.partition(".")[0], json.loads(gzip.decompress(fixture.read_bytes()))
    server.create_database(f"released_{migration}")
    workspace.database = database = Database(server.url(f"released_{migration}"))
    with database.transaction() as connection:
        connection.exec_driver_sql("CREATE SCHEMA store; CREATE SCHEMA analytics")
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(Path(migrations.__file__).parent))
        command.upgrade(config, migration)
        connection.connection.cursor().execute(stored["inserts"] + "DELETE FROM store.installation")

    ensure_schema(database)
    for view, expected in stored["views"].items():
        shown = [row for (row,) in rows(workspace, f"SELECT to_jsonb(shown) FROM {view} AS shown")]
        assert len(shown) == len(expected), view
        assert [row for row in expected if not any(row.items() <= each.items() for each in shown)] == [], view

    if "store.announced" in stored["inserts"]:
        # Its digest had told of all that stood, which no address is to hear again.
        with database.transaction() as connection:
            assert read_rows(connection, "web/digest", recipient="any") == []

    with pytest.raises(NothingToDoError, match="wikivandal classify"):
        next(preview(workspace))

    # Its texts, checkpoint and model must still work too.
    first_text = ("Dee", "A [[river]]. " + "It flows. " * 16 + "It ends.")
    scored = len(stored["views"]["edit_scores"]) + 1
    load(workspace, history(*[("Ann", "")] * 19, first_text)[-1:])
    classify(workspace)
    assert value(workspace, "SELECT sum(words_inserted) FROM interactions WHERE source = 'Dee'") == 2
    assert rows(workspace, "SELECT count(*), count(score) FROM edit_scores") == [(scored, scored)]
    assert value(workspace, "SELECT verdict FROM editor_verdicts WHERE editor = '192.0.2.7'") == "spammer"
    in_use = dict(rows(workspace, "SELECT kind, source FROM models WHERE is_in_use"))
    assert in_use == {"edit": "file", "spam": "starter", "vandal": "starter"}
    assert value(workspace, "SELECT bool_and(probability + spam_score > 0) FROM editor_verdicts")


def test_a_released_model_file_gives_the_scores_that_it_gave():
    edits = pd.DataFrame({"exclamations": [0, 3], "hour": [9, 20], "added": "река"})
    assert read_model(RELEASED / "format-1.model").predict(edits) == pytest.approx([0.00532218465, 0.12336835033])


def test_a_released_model_on_top_of_a_base_gives_the_scores_that_it_gave():
    edits = pd.DataFrame(
        [(0, 9, 0, "река", "copyedit"), (3, 20, 0, "cheap casino", ""), (0, 9, 1, "lucky casino", "lol")],
        columns=["exclamations", "hour", "anonymous", "added", "summary"],
    )
    model = read_model(RELEASED / "format-2.model")
    assert model.base.predict(edits) == pytest.approx([0.01591590718, 0.90925025445, 0.04329867736])
    assert model.predict(edits) == pytest.approx([0.01809506592, 0.88808339535, 0.13312207369])
