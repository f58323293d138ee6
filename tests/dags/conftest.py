import pytest

from tests.live_wiki import DAYS
from tests.wikis import snapshot


@pytest.fixture(scope="session")
def one_shot(new_workspace, live_wiki, command):
    """The tables after one `wikivandal run` over the three days."""
    workspace = new_workspace()
    command("run", live_wiki.url, "--since", DAYS[0], "--until", DAYS[3], on=workspace)
    return snapshot(workspace)
