"""A seeded, invented wiki for the demo, tests and benchmarks. Results on it say nothing about real wikis."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from wikivandal.errors import UsageError
from wikivandal.sources.simulated.community import Community
from wikivandal.sources.simulated.export import write_block_log, write_dump


@dataclass(frozen=True, slots=True)
class SimulatedWiki:
    dump: Path
    block_log: Path
    roles: Mapping[str, str]
    """For everyone who edited: regular, patroller, bot, newcomer, vandal or spammer."""


def write_simulated_wiki(folder: Path, *, seed: int = 1, scale: float = 1.0) -> SimulatedWiki:
    """Scale 1 is about 6,000 revisions. The same seed and scale give the same bytes."""
    if not 0 < scale < float("inf"):
        raise UsageError(f"The scale of a simulated wiki must be a number above 0, not {scale}.")
    community = Community(seed, scale)
    community.live_a_year()
    editors = {edit.editor for history in community.histories.values() for edit in history}
    roles = {name: role for name, role in community.roles.items() if name in editors}
    wiki = SimulatedWiki(folder / "simulatedwiki-history.xml", folder / "simulatedwiki-block-log.csv", roles)
    folder.mkdir(parents=True, exist_ok=True)
    write_dump(wiki.dump, community.histories)
    write_block_log(wiki.block_log, community.blocks)
    return wiki
