"""`wikivandal airflow` as a process of its own, and its REST API."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import psutil
import requests

from tests.mediawiki import wait_until

BIN = Path(sys.executable).parent


class AirflowApi:
    def __init__(self, port, password):
        self.url, self.password = f"http://127.0.0.1:{port}", password
        token = requests.post(f"{self.url}/auth/token", json={"username": "admin", "password": password}).json()
        self.headers = {"Authorization": f"Bearer {token['access_token']}"}

    def call(self, method, path, **body):
        reply = requests.request(method, f"{self.url}/api/v2/{path}", json=body or None, headers=self.headers)
        assert reply.ok, reply.text
        return reply.json()

    def wait_for_dags(self):
        count = len(list((Path(__file__).parents[1] / "dags").glob("*.py")))
        wait_until(lambda: self.call("GET", "dags")["total_entries"] == count, "the DAGs to be parsed")

    def runs(self, dag):
        return self.call("GET", f"dags/wikivandal_{dag}/dagRuns?order_by=id")["dag_runs"]

    def trigger(self, dag, **conf):
        return self.call("POST", f"dags/wikivandal_{dag}/dagRuns", logical_date=None, conf=conf)["dag_run_id"]

    def finished(self, dag, run_id):
        def outcome():
            state = self.call("GET", f"dags/wikivandal_{dag}/dagRuns/{run_id}")["state"]
            return state if state in ("success", "failed") else None

        return wait_until(outcome, f"{dag} to end", 300, every=1)

    def tasks(self, dag, run_id):
        found = self.call("GET", f"dags/wikivandal_{dag}/dagRuns/{run_id}/taskInstances")["task_instances"]
        return {task["task_id"]: task["state"] for task in found}

    def log(self, dag, run_id, task):
        return str(self.call("GET", f"dags/wikivandal_{dag}/dagRuns/{run_id}/taskInstances/{task}/logs/1")["content"])

    def backfill(self, first_day, last_day):
        """Returns when the classification that it triggers has ended."""
        self.call("PATCH", "dags/wikivandal_nightly", is_paused=False)
        dates = {"from_date": first_day.isoformat(), "to_date": last_day.isoformat()}
        self.call("POST", "backfills", dag_id="wikivandal_nightly", **dates)
        wait_until(lambda: "scheduled" in [run["run_type"] for run in self.runs("nightly")], "last night's run")
        for run in self.runs("nightly"):
            assert self.finished("nightly", run["dag_run_id"]) == "success", self.log(
                "nightly", run["dag_run_id"], "load"
            )
        newest = max(
            event["timestamp"]
            for event in self.call("GET", "assets/events")["asset_events"]
            if event["name"] == "wikivandal_history"
        )
        later = wait_until(
            lambda: [run for run in self.runs("classify") if run["queued_at"] >= newest], "the asset", 300, every=1
        )
        assert self.finished("classify", later[-1]["dag_run_id"]) == "success"


def hear_ctrl_c():
    """A shell starts background jobs with SIGINT ignored, and their children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def process(command, variables):
    """Stopped as by Ctrl-C, after which nothing that it started may be left."""
    program, *arguments = map(str, command)
    started = subprocess.Popen(
        [BIN / program, *arguments],
        env={**os.environ, **variables},
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=hear_ctrl_c,
    )
    try:
        yield started
    finally:
        family = psutil.Process(started.pid).children(recursive=True) if started.poll() is None else []
        started.send_signal(signal.SIGINT)
        started.communicate(timeout=90)
    assert psutil.wait_procs(family, 10)[1] == []


def listening_addresses(started):
    family = [psutil.Process(started.pid), *psutil.Process(started.pid).children(recursive=True)]
    pids = {member.pid for member in family}
    return {each.laddr.ip for each in psutil.net_connections() if each.status == "LISTEN" and each.pid in pids}
