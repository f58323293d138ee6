"""Little work needs no cluster, and gives the same tables without one."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from distributed import Client

from tests.spammed_wiki import HIDDEN_LINKS, Wiki
from tests.wikis import snapshot
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.runner import FEW_TASKS
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings

VIEWS = ("revisions", "signed_edges", "editor_verdicts", "edit_scores", "standing_damage")


@pytest.mark.slow
def test_a_small_wiki_is_classified_without_a_cluster_as_with_one(new_workspace, tmp_path):
    (wiki := Wiki()).append("192.0.2.5", 1, HIDDEN_LINKS)
    with Workspace(Settings(home=tmp_path, database_url=new_workspace().database.url)) as alone:
        wiki.classified(alone)
        assert "client" not in vars(alone)
    assert snapshot(alone, VIEWS) == snapshot(wiki.classified(new_workspace()), VIEWS)
    assert len(snapshot(alone, VIEWS)["standing_damage"]) == 1


def test_more_than_a_few_tasks_start_a_cluster(tmp_path):
    with Workspace(Settings(home=tmp_path)) as workspace:
        assert list(fan_out(workspace, abs, range(-FEW_TASKS, 0))) == [4, 3, 2, 1]
        assert "client" not in vars(workspace)
        with ThreadPoolExecutor() as as_a_step_does:
            found = as_a_step_does.submit(list, fan_out(workspace, abs, range(-FEW_TASKS, 1)))
        assert found.result() == [4, 3, 2, 1, 0]
        assert isinstance(vars(workspace)["client"], Client)
