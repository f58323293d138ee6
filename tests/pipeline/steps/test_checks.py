from datetime import timedelta

import pytest

from tests.wikis import CRUDE, START, Edit, history, load, rows, snapshot
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.records import Window
from wikivandal.runtime.runs import recorded


def mark_loaded(workspace, *days):
    for day in days:
        with recorded(workspace, "crawl wiki", Window(START + timedelta(day), START + timedelta(day + 1))):
            pass


@pytest.fixture
def published(new_workspace):
    workspace = new_workspace(strict=True)
    load(workspace, history(*((f"Editor {n}", f"text {n}") for n in range(120))))
    classify(workspace)
    return workspace


def assert_refused(workspace, problem):
    before = snapshot(workspace, ["editor_verdicts"])
    with pytest.raises(WikivandalError, match=f"(?s)previous verdicts stay in place.*{problem}"):
        classify(workspace)
    assert snapshot(workspace, ["editor_verdicts"]) == before
    last = "SELECT step, status FROM runs WHERE step IN ('checks', 'publish') ORDER BY run_id DESC LIMIT 1"
    assert rows(workspace, last) == [("checks", "failed")]


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        ("DELETE FROM store.pages", r"lack their page \(120\)"),
        ("UPDATE store.edits SET position = 1 WHERE position = 2", "Duplicates: 1, such as place 1"),
    ],
)
@pytest.mark.slow
def test_damaged_tables_stop_even_a_lenient_run(published, damage, problem):
    published.settings = published.settings.model_copy(update={"strict": False})
    with published.database.transaction() as connection:
        connection.exec_driver_sql(damage)
    assert_refused(published, problem)


def test_a_recent_missing_day_fails_when_strict_and_warns_when_not(published, caplog):
    mark_loaded(published, -300, 0, 2)
    assert_refused(published, "missing between loaded ones: 2024-01-02. Backfill")
    published.settings = published.settings.model_copy(update={"strict": False})
    classify(published)
    assert "Warning: Days are missing" in caplog.text


@pytest.mark.slow
def test_a_collapse_in_volume(published):
    times = [START + timedelta(days=day, minutes=n) for day in range(10, 18) for n in range(60)]
    load(published, [Edit(2, 5000 + n, None, time, "Ann", str(n)) for n, time in enumerate(times)])
    mark_loaded(published, *range(10, 18))
    classify(published)
    mark_loaded(published, 18)
    assert_refused(published, "2024-01-19 has 0 revisions, where a usual day has 60")


@pytest.mark.slow
def test_a_jump_in_the_share_flagged(published):
    steps = [step for n in range(40) for step in [("Editor 0", "good"), *[(f"Vandal {n}", f"{CRUDE} {n}")] * 2]]
    load(published, history(*steps, ("Editor 0", "good"), page=2))
    assert_refused(published, r"would jump from 0.0% to 25.0%")
