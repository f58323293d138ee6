"""Real processes are killed at known points: the test holds a lock that the step runs into."""

import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import psutil
import pytest
from distributed import wait

import wikivandal
from tests.airflow_server import hear_ctrl_c
from tests.mediawiki import free_port, wait_until
from tests.wikis import execute, history, load, rows, snapshot, value, write_dump
from wikivandal.errors import WikivandalError
from wikivandal.pipeline.classify import classify
from wikivandal.pipeline.learn.train import train
from wikivandal.pipeline.load.ingest import ingest
from wikivandal.records import Kind
from wikivandal.runtime.cluster import open_cluster
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer

WAR = history(("A", "a"), ("B", "a b"), ("V", "x"), ("A", "a b"), ("C", "a b c"), ("A", "a b c d"))


def survivors(family):
    def is_alive(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() != psutil.STATUS_ZOMBIE

    return list(filter(is_alive, family))


def interrupt(home, arguments, table, victim):
    """Returns the exit status and the log of a command that met this fate while it waited for the table."""
    workspace = Workspace(Settings(home=home))
    with closing(workspace.database.connect()) as blocker:
        blocker.cursor().execute(f"LOCK store.{table} IN SHARE MODE")
        process = subprocess.Popen(
            [sys.executable, "-m", "wikivandal", *map(str, arguments), "--home", home, "--workers", "1"],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            text=True,
            preexec_fn=hear_ctrl_c,
            process_group=0,
        )
        waiting = f"SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'store.{table}'::regclass"
        wait_until(lambda: process.poll() is not None or value(workspace, waiting), f"a write to {table}")
        assert process.poll() is None, process.stderr.read()
        family = psutil.Process(process.pid).children(recursive=True)
        if victim == "postgres":
            server = psutil.Process(int((home / "postgres" / "data" / "postmaster.pid").read_text().split()[0]))
            doomed = [server, *server.children()]
        else:
            workers = [each for each in family if each.ppid() != process.pid]
            doomed = {"client": [psutil.Process(process.pid)], "workers": workers, "ctrl-c": []}[victim]
            # Only a load is sure to need a worker: a rerun of the others may have little left to do.
            assert len(workers) == 1 or (not workers and arguments[0] != "ingest")
        # Stopped first, or the server's process that holds the lock could end before the one that waits for it.
        for fate in (signal.SIGSTOP, signal.SIGKILL):
            for each in doomed:
                with suppress(psutil.NoSuchProcess):
                    each.send_signal(fate)
        if victim == "client":
            # A worker outlives its client by a moment. Given the lock, it could commit all that the rerun is to do.
            wait_until(lambda: not survivors(family), "the workers to end", 30)
        if victim == "ctrl-c":
            os.killpg(process.pid, signal.SIGINT)
    log = process.communicate(timeout=200)[1]
    wait_until(lambda: not survivors(family), "the workers to end", 30)
    return process.returncode, log


@pytest.mark.slow
def test_every_process_is_killed_in_every_step_and_the_tables_equal_a_clean_runs(
    simulated, simulated_files, new_workspace, tmp_path
):
    train(clean := new_workspace(copy_of=simulated), Kind.VANDAL)
    classify(clean)
    phases = [
        (["ingest", simulated_files.dump, simulated_files.block_log], "interactions"),
        (["train", "vandal"], "models"),
        (["classify"], "edit_changes"),
    ]
    try:
        for arguments, table in phases:
            status, log = interrupt(tmp_path, arguments, {"models": "edit_pairs"}.get(table, table), "postgres")
            assert status == 1 and "Error: " in log and "database" in log and "Traceback" not in log, log
            assert interrupt(tmp_path, arguments, table, "client")[0] == -signal.SIGKILL
            # Dask starts a new worker, so this is also the rerun.
            status, log = interrupt(tmp_path, arguments, table, "workers")
            assert status == 0, log
        workspace = Workspace(Settings(home=tmp_path))
        # A model's id is drawn before its row is written, so the killed trainings have used some up.
        assert snapshot(workspace) == snapshot(clean)
        for query in ("rev_id, score, reasons FROM edit_scores", "editor, kind, score, reasons FROM account_scores"):
            assert set(rows(workspace, f"SELECT {query}")) == set(rows(clean, f"SELECT {query}"))

        status, log = interrupt(tmp_path, ["classify"], "reputations", "ctrl-c")
        assert status == 130 and "Traceback" not in log, log
        assert snapshot(workspace) == snapshot(clean)
    finally:
        EmbeddedServer(tmp_path).stop()


@pytest.mark.slow
def test_peeling_and_voting_outlast_the_loss_of_every_worker(new_workspace, monkeypatch):
    clean, struck = new_workspace(), new_workspace()
    for workspace in (clean, struck):
        load(workspace, WAR)
    classify(clean)
    client, gather, losses = struck.client, struck.client.gather, []

    def gather_after_a_loss(futures, *arguments, **options):
        """The first pass is computed, but its inputs and results die before they are fetched."""
        if isinstance(futures, list) and futures and "count_signs" in futures[0].key and not losses:
            wait(futures)
            losses.extend(client.run(os.getpid).values())
            for pid in losses:
                os.kill(pid, signal.SIGKILL)
        return gather(futures, *arguments, **options)

    monkeypatch.setattr(client, "gather", gather_after_a_loss)
    classify(struck)
    client.wait_for_workers(2)
    assert len(losses) == 2 and snapshot(struck) == snapshot(clean)
    assert rows(struck, "SELECT status FROM runs WHERE step = 'peeling'") == [("done",)]


@pytest.mark.slow
def test_a_nightly_run_and_a_backfill_at_once(new_workspace, tmp_path):
    clean, shared = new_workspace(), new_workspace()
    pages = [history(*((edit.editor, edit.text) for edit in WAR), page=page) for page in range(1, 40)]
    load(clean, [edit for page in pages for edit in page])
    classify(clean)

    def run(name, part, order):
        dump = write_dump(tmp_path / name, [edit for page in pages[::order] for edit in page[part]])
        ingest(shared, [str(dump)])
        classify(shared)

    with ThreadPoolExecutor() as threads:
        list(threads.map(run, ["night", "backfill"], [slice(3, None), slice(4)], [1, -1]))
    assert snapshot(shared) == snapshot(clean)


@pytest.mark.slow
def test_an_analyst_sees_the_old_verdicts_or_the_new_ones(workspace):
    query = "SELECT string_agg(editor || verdict || network_class, ' ' ORDER BY editor) FROM editor_verdicts"
    load(workspace, WAR[:3])
    classify(workspace)
    load(workspace, WAR)
    seen, done = [value(workspace, query)], threading.Event()

    def watch():
        while not done.wait(0.005):
            seen.append(value(workspace, query))

    with ThreadPoolExecutor() as threads:
        watching = threads.submit(watch)
        try:
            classify(workspace)
        finally:
            done.set()
        watching.result()
    assert len(seen) > 10 and len({*seen, value(workspace, query)}) == 2 and None not in seen


def test_a_full_disk_is_named_and_the_rerun_completes(workspace, new_workspace):
    # Filling a real disk needs a mount of one's own, so a trigger raises what PostgreSQL then raises.
    execute(
        workspace,
        """CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
        CREATE TRIGGER no_room BEFORE INSERT ON store.interactions EXECUTE FUNCTION no_room()""",
    )
    with pytest.raises(WikivandalError, match=r"disk is full\. Free some space"):
        load(workspace, WAR)
    execute(workspace, "DROP FUNCTION no_room CASCADE")
    load(workspace, WAR)
    load(clean := new_workspace(), WAR)
    assert snapshot(workspace) == snapshot(clean)


def test_an_unreachable_scheduler_is_named(monkeypatch):
    monkeypatch.setattr("wikivandal.runtime.cluster._WAIT_SECONDS", 1)
    settings = Settings(dask_scheduler=f"tcp://127.0.0.1:{free_port()}")
    with (
        pytest.raises(WikivandalError, match=r"Cannot reach the Dask scheduler.*Start it"),
        open_cluster(settings, None),
    ):
        pass


def test_a_worker_of_another_version_is_refused(workspace, monkeypatch):
    monkeypatch.setattr(wikivandal, "__version__", "0.0.0")
    with pytest.raises(WikivandalError, match="Install the same version"), open_cluster(workspace.settings, None):
        pass


def test_a_damaged_model_in_the_database_is_named_and_training_replaces_it(simulated, new_workspace):
    model_id = train(clean := new_workspace(copy_of=simulated), Kind.SPAM)["model_id"]
    workspace = new_workspace(copy_of=clean)
    execute(workspace, f"UPDATE store.models SET data = substr(data, 1, 99) WHERE model_id = {model_id}")
    with pytest.raises(WikivandalError, match=rf"Model {model_id}: it is damaged.*train a new one"):
        classify(workspace)
    train(workspace, Kind.SPAM)
    for each in (workspace, clean):
        classify(each)
    assert snapshot(workspace) == snapshot(clean)
