"""Load the simulated wiki, through the same reader and steps as a real one."""

from wikivandal.pipeline.load.dispatch import LoadResult
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.simulated import write_simulated_wiki


def ingest_simulated_wiki(workspace: Workspace) -> LoadResult:
    folder = workspace.settings.home / "simulated-wiki"
    # The server goes first, as it makes the home folder with the right permissions.
    workspace.locate_database()
    folder.mkdir(exist_ok=True)
    wiki = write_simulated_wiki(folder)
    return ingest(workspace, [str(wiki.dump), str(wiki.block_log)])
