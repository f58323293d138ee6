"""Airflow on this machine. Its parts start separately, since `airflow standalone` listens on every interface."""

import fcntl
import logging
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import psutil
import requests

from wikivandal.errors import WikivandalError
from wikivandal.orchestration.environment import AirflowHome
from wikivandal.orchestration.names import WIKI_CONNECTION, WIKI_POOL

log = logging.getLogger(__name__)

_START_SECONDS = 180
_STOP_SECONDS = 20
_LOG_LINES_QUOTED = 12
_SCHEDULED = ["wikivandal_nightly", "wikivandal_train"]
_SCHEDULES_STARTED = "wikivandal_schedules_started"
_WIKI_VARIABLES = ("WIKIVANDAL_WIKI_URL", f"AIRFLOW_CONN_{WIKI_CONNECTION.upper()}")


class Airflow:
    def __init__(self, home: AirflowHome) -> None:
        self._home = home
        self._parts: dict[str, subprocess.Popen[bytes]] = {}

    @contextmanager
    def running(self) -> Iterator[None]:
        with ExitStack() as stack:
            stack.enter_context(self._only_instance())
            self._check_port()
            stack.callback(self._stop)
            self._complete("setup", "db", "migrate")
            self._start("api-server", "api-server")
            self._start("dag-processor", "dag-processor")
            self._create_pool()
            # Tasks report to this address, and its first answer is slow.
            self._wait_until(lambda: self._answers("/execution/health"))
            self._start("scheduler", "scheduler", "--skip-serve-logs")
            yield

    def watch(self) -> None:
        """Until Ctrl-C, or until a part fails."""
        is_scheduling = False
        while True:
            self._check_parts()
            is_scheduling = is_scheduling or self._start_schedules()
            time.sleep(2)

    @contextmanager
    def _only_instance(self) -> Iterator[None]:
        with (self._home.folder / "launcher.lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise WikivandalError(f"Airflow is already running from {self._home.folder}.") from None
            yield

    def _check_port(self) -> None:
        try:
            socket.create_server((self._home.host, self._home.port)).close()
        except OSError as error:
            address = f"{self._home.host}:{self._home.port}"
            raise WikivandalError(f"Cannot listen on {address}: {error.strerror}. Choose another --port.") from error

    def _create_pool(self) -> None:
        """Only if it is missing, so that a size set in the UI lasts."""
        if not self._ask("SELECT pool FROM slot_pool WHERE pool = %s", WIKI_POOL):
            self._complete("setup", "pools", "set", WIKI_POOL, "1", "Loads that may run at once.")

    def _start_schedules(self) -> bool:
        """Once, when a wiki is first set: DAGs that were seen without one are paused. Returns whether that is done."""
        if self._ask("SELECT key FROM variable WHERE key = %s", _SCHEDULES_STARTED):
            return True
        has_connection = self._ask("SELECT conn_id FROM connection WHERE conn_id = %s", WIKI_CONNECTION)
        if not (has_connection or any(map(self._home.variables.get, _WIKI_VARIABLES))):
            return False
        if len(self._ask("SELECT dag_id FROM dag WHERE dag_id = ANY(%s)", _SCHEDULED)) < len(_SCHEDULED):
            return False
        # One that has run on its schedule was paused by the operator.
        for dag_id in self._ask(
            """SELECT dag_id FROM dag WHERE dag_id = ANY(%s) AND is_paused
            AND dag_id NOT IN (SELECT dag_id FROM dag_run WHERE run_type = 'scheduled')""",
            _SCHEDULED,
        ):
            self._complete("setup", "dags", "unpause", dag_id)
            log.info("A wiki is set, so %s is now unpaused.", dag_id)
        self._complete("setup", "variables", "set", _SCHEDULES_STARTED, "true")
        return True

    def _ask(self, query: str, parameter: object) -> list[str]:
        """Reads Airflow's tables, since each of its commands takes seconds to start."""
        with self._home.database.cursor() as cursor:
            cursor.execute(query, [parameter])
            return [each for (each,) in cursor.fetchall()]

    def _start(self, name: str, *arguments: str) -> None:
        with self._log(name).open("wb") as output:
            # In a session of its own, a part does not get the terminal's Ctrl-C, and can be stopped in order.
            self._parts[name] = subprocess.Popen(
                [sys.executable, "-m", "airflow", *arguments],
                env=self._home.variables,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    def _complete(self, name: str, *arguments: str) -> None:
        self._start(name, *arguments)
        if self._parts[name].wait():
            raise self._failure(name)
        del self._parts[name]

    def _wait_until(self, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not is_ready():
            self._check_parts()
            if time.monotonic() > deadline:
                raise WikivandalError(f"Airflow did not start in {_START_SECONDS} s. See {self._log('api-server')}")
            time.sleep(0.3)

    def _answers(self, path: str) -> bool:
        with requests.Session() as session:
            session.trust_env = False
            try:
                return session.get(self._home.url + path, timeout=30).ok
            except (requests.ConnectionError, requests.Timeout):
                return False

    def _check_parts(self) -> None:
        for name, part in self._parts.items():
            if part.poll() is not None:
                raise self._failure(name)

    def _failure(self, name: str) -> WikivandalError:
        last_lines = self._log(name).read_text(errors="replace").splitlines()[-_LOG_LINES_QUOTED:]
        return WikivandalError("\n".join([f"Airflow's {name} failed. The end of {self._log(name)}:", *last_lines]))

    def _stop(self) -> None:
        """The scheduler and its tasks go first, while the API server can still record that."""
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        for part in reversed(self._parts.values()):
            family = []
            with suppress(psutil.NoSuchProcess):
                family = [psutil.Process(part.pid), *psutil.Process(part.pid).children(recursive=True)]
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.terminate()
            for survivor in psutil.wait_procs(family, _STOP_SECONDS)[1]:
                with suppress(psutil.NoSuchProcess):
                    survivor.kill()

    def _log(self, name: str) -> Path:
        return self._home.folder / f"{name}.log"
