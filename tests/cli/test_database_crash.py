"""The commands that run until they are stopped, when the embedded PostgreSQL ends beneath them."""

import fcntl
import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest
import requests

from tests.mediawiki import free_port, wait_until
from tests.stand_in import stand_in
from tests.store.test_embedded import postmaster
from tests.wikis import rows
from wikivandal.runtime.workspace import Workspace
from wikivandal.settings import Settings
from wikivandal.store.server.embedded import EmbeddedServer


@pytest.mark.slow
@pytest.mark.parametrize("name", ["follow", "serve"])
def test_it_is_started_again_and_if_it_cannot_be_the_command_fails(name, tmp_path):
    workspace, port, log = Workspace(Settings(home=tmp_path)), free_port(), tmp_path / "postgres/server.log"

    def wait_until_it_works():
        if name == "serve":
            wait_until(lambda: requests.get(f"http://127.0.0.1:{port}/health").ok, "health")
        else:
            query = "SELECT 1 FROM followers WHERE seen_at > pg_postmaster_start_time()"
            wait_until(lambda: rows(workspace, query), "the follower")

    with ExitStack() as stack:
        stack.callback(EmbeddedServer(tmp_path).stop)
        wiki = stack.enter_context(stand_in([]))
        arguments = ["--port", str(port)] if name == "serve" else [f"{wiki.url}/w/api.php"]
        command = [sys.executable, "-m", "wikivandal", name, *arguments, "--home", tmp_path]
        started = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        stack.callback(started.kill)
        assert name == "follow" or started.stdout.readline()
        wait_until_it_works()

        os.kill(postmaster(tmp_path), signal.SIGKILL)
        wait_until(lambda: log.read_text().count("ready to accept connections") == 2, "the restart")
        # The server answers a little before the command has seen that it does.
        with (tmp_path / "postgres/control.lock").open() as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
        wait_until_it_works()

        (tmp_path / "postgres/local.conf").write_text("work_mem = lots\n")
        os.kill(postmaster(tmp_path), signal.SIGKILL)
        errors = started.communicate(timeout=120)[1]
    assert started.returncode == 1 and "Starting it again" in errors and "Traceback" not in errors, errors
    assert 'invalid value for parameter "work_mem"' in errors
