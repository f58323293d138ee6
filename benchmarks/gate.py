"""The gate: what it would have answered on real wikis, and what it adds to a save.

python -m benchmarks.gate replay DATA WORK EDITS.jsonl    # with starters that never saw the wiki
python -m benchmarks.gate answers EDITS.jsonl             # the figures again, after a change of thresholds
python -m benchmarks.gate saves DATA
"""

import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
from pydantic import SecretStr
from sqlalchemy import func, select

from benchmarks.left_out import bench, change, read_labels, rows, share
from tests.faulty_service import FAULTS, faulty_service
from tests.gated_wiki import GatedWiki, Visitor, serving_gate
from wikivandal.assessment.gate import HOLDING, Signals
from wikivandal.cli.output import Format, print_rows
from wikivandal.experiments.starters.wikis import SMALL_WIKIS, dump_of
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.live import preview
from wikivandal.pipeline.live.rehearsal import Rehearsed, rehearse
from wikivandal.pipeline.load.ingest import ingest

NEWCOMERS_EDITS = 10
TURNS, SAVES_A_TURN = 10, 15


def replay(data: str, work: str, kept: str) -> None:
    edits = []
    with bench(Path(work)) as tests:
        for wiki in SMALL_WIKIS:
            change(workspace := tests.load(wiki, dump_of(Path(data), wiki, tests.folder)), local_training=False)
            classify(workspace)
            roles = read_labels(Path(data) / "small-wikis/labels" / f"{wiki}.csv")
            domains = dict(rows(workspace, "SELECT rev_id, domains FROM added_links"))
            with workspace.database.transaction() as connection:
                current = connection.scalar(select(func.store.current_classification()))
                for each in rehearse(workspace, connection, current):
                    known = {"wiki": wiki, "role": roles.get(each.editor), "domains": domains.get(each.rev_id) or []}
                    edits.append(known | each._asdict() | {"signals": None} | each.signals._asdict())
    pd.DataFrame(edits).drop(columns="signals").to_json(kept, orient="records", lines=True)
    answers(kept)


def _by_the_gate(edits: pd.DataFrame) -> Iterator[str]:
    signals = map(Signals._make, edits.assign(decision=None)[list(Signals._fields)].itertuples(index=False))
    rehearsed = map(Rehearsed, edits["rev_id"], edits["time"], edits["editor"], edits["title"], signals)
    return (action for _, (action,) in preview.answers(rehearsed, ["refuse"]))


def _by_a_blacklist(edits: pd.DataFrame) -> Iterator[str]:
    """A domain is listed as soon as a spammer has used it, unless an honest editor was there first."""
    first_users: dict[str, str] = {}
    for each in edits.itertuples():
        yield "refuse" if any(first_users.get(domain) == "spammer" for domain in each.domains) else "pass"
        for domain in each.domains:
            first_users.setdefault(domain, each.role)


def _by_newcomers_links(edits: pd.DataFrame) -> Iterator[str]:
    is_early = edits.groupby("editor").cumcount() < NEWCOMERS_EDITS
    return ("challenge" if each else "pass" for each in is_early & edits["domains"].astype(bool))


def _figures(edits: pd.DataFrame) -> list[str]:
    spam, honest = (edits[edits["role"] == each] for each in ("spammer", "honest"))

    def editors_with(some: pd.DataFrame, actions: tuple[str, ...]) -> pd.Series:
        return some["action"].isin(actions).groupby([some["wiki"], some["editor"]]).any()

    hits = (
        spam["action"].isin(HOLDING),
        spam["action"] == "refuse",
        spam.drop_duplicates(["wiki", "editor"])["action"].isin(HOLDING),
        editors_with(honest, HOLDING),
        editors_with(honest, ("refuse",)),
        editors_with(honest, ("tag", *HOLDING)),
    )
    return [share(each.tolist()) for each in hits]


def answers(kept: str) -> None:
    edits, table = pd.read_json(kept, lines=True, dtype=False), []
    methods = {"the gate": _by_the_gate, "SpamBlacklist": _by_a_blacklist, "newcomers' links": _by_newcomers_links}
    for name, method in methods.items():
        wikis = [own.assign(action=list(method(own))) for _, own in edits.groupby("wiki", sort=False)]
        table += [(name, own["wiki"].iloc[0], *_figures(own)) for own in wikis]
        table.append((name, "all", *_figures(pd.concat(wikis))))
    columns = ["spammers' edits held up", "refused", "their first edits held up", "honest editors held up", "refused"]
    print_rows(["method", "wiki", *columns, "tagged or more"], table, Format.TABLE)


def saves(data: str) -> None:
    """A newcomer adds a sentence to a page of 10 kB, with the gate and without it in turn. The gate knows supertux."""
    page, numbers = "".join(f"Level {number} has ice, and a [[secret area]].\n" for number in range(240)), count()
    with bench(Path()) as tests, GatedWiki(Path(tempfile.mkdtemp(dir=tests.folder))).serving() as wiki:
        change(workspace := tests.empty(None), gate_token=SecretStr(wiki.token), gate_checks_per_minute=100_000)
        ingest(workspace, [str(Path(data) / "small-wikis/supertux.xml.xz")])
        classify(workspace)
        wiki.create_accounts(["Newcomer"])
        newcomer = Visitor(wiki, "Newcomer")

        def save() -> float:
            text, began = f"{page}The penguin finds coin number {next(numbers)} here.", time.perf_counter()
            reply = newcomer.do("edit", title="Levels", text=text)
            assert "newrevid" in reply.get("edit", {}), reply
            return 1000 * (time.perf_counter() - began)

        times: dict[str, list[float]] = {"without the gate": [], "with the gate": []}
        with serving_gate(workspace) as url:
            wiki.reset(url)
            for _ in range(TURNS):
                for name, taken in times.items():
                    wiki.switch("ungated", name == "without the gate")
                    # After a change of its extensions, MediaWiki first rebuilds its cache of messages.
                    save()
                    taken += [save() for _ in range(SAVES_A_TURN)]
        assert rows(workspace, "SELECT count(*) FROM gate_checks") == [(TURNS * (SAVES_A_TURN + 1),)]
        for fault in FAULTS:
            with faulty_service(fault) as (url, _):
                wiki.reset(url)
                times[f"the service: {fault}"] = [save() for _ in range(5)]
    table = [(name, len(taken), *np.percentile(taken, [50, 95]).round()) for name, taken in times.items()]
    print_rows(["save", "count", "median ms", "95% ms"], table, Format.TABLE)


if __name__ == "__main__":
    {"replay": replay, "answers": answers, "saves": saves}[sys.argv[1]](*sys.argv[2:])
