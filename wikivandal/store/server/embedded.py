"""A private PostgreSQL server in the home folder, shared by every process that uses that home.

Two file locks keep order. `control.lock` is held by whoever is starting or stopping the server. `alive.lock` is
inherited by PostgreSQL's processes, so it is free exactly when the last of them has gone. A process id cannot tell
that: it lingers in a zombie, and is reused after a reboot.
"""

import fcntl
import hashlib
import logging
import os
import re
import shutil
import signal
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import psycopg2

from wikivandal.errors import WikivandalError
from wikivandal.store.access.database import Database
from wikivandal.store.server.owner import OWNER, create_owned_database, hand_over
from wikivandal.store.server.postgres_programs import WAYS_OUT, Runner, nobody, runner_for

log = logging.getLogger(__name__)

_SUPERUSER = "postgres"
_PORT = 5432
_SOCKET_NAME = f".s.PGSQL.{_PORT}"
# A socket's whole path must fit in 103 bytes on macOS; these characters need no escape in a URL or a conf file.
_USABLE_SOCKET_FOLDER = re.compile(r"[A-Za-z0-9_./-]{1,85}")
_LOG_LIMIT_BYTES = 1_000_000
_QUOTED_LOG_LINES = 12
_PATIENCE_SECONDS = 120
_RECOVERY_SECONDS = 3600

_DEFAULTS = """\
# Rewritten at every start. Put your own settings in local.conf, beside this file.
listen_addresses = ''
port = {port}
unix_socket_directories = '{socket_folder}'
timezone = 'UTC'
log_timezone = 'UTC'

shared_buffers = 256MB
work_mem = 128MB
maintenance_work_mem = 256MB
random_page_cost = 1.1
jit = off
# Containers give /dev/shm too little room for parallel joins.
dynamic_shared_memory_type = mmap

# Enough to recover from a crash; bulk loads into new tables then skip the write-ahead log.
wal_level = minimal
max_wal_senders = 0
max_wal_size = 2GB
checkpoint_timeout = 15min

# Clients get their own errors, and a logged statement can run to megabytes.
log_min_messages = log
log_min_error_statement = panic
log_checkpoints = off

include_if_exists 'local.conf'
"""


class EmbeddedServer:
    def __init__(self, home: Path) -> None:
        self._folder = home.resolve() / "postgres"
        self._data = self._folder / "data"
        self._pid_file = self._data / "postmaster.pid"
        self._log = self._folder / "server.log"
        self._stop_mark = self._folder / "stopped"
        self._socket_folder = _socket_folder_for(self._folder)

    def start(self) -> None:
        """Returns once the server accepts connections. It then runs until `stop`, whatever becomes of the caller."""
        with self._explaining_file_errors():
            self._check_ownership()
            if self._connection_failure():
                self._bring_up()
            self._trim_log()

    def revive(self) -> None:
        """Starts a server that has ended by itself. One that `stop` has ended stays down: it may be being copied."""
        with self._explaining_file_errors():
            if self._stop_mark.exists() or not self._connection_failure():
                return
            if not self._data.exists():
                raise WikivandalError(f"The embedded PostgreSQL does not answer, and {self._data} is gone.")
            self._check_ownership()
            self._bring_up(is_revival=True)

    def stop(self) -> bool:
        """Ends open sessions and shuts down cleanly. False if the server was not running."""
        with self._explaining_file_errors():
            if not self._folder.exists():
                return False
            with self._control(), self._open_alive_lock() as alive:
                self._stop_mark.touch(0o600)
                was_running = False
                for _ in self._patiently("did not stop"):
                    if _try_lock(alive):
                        break
                    was_running = was_running or self._request_shutdown()
                if self._socket_folder.exists():
                    self._check_ownership()
                    shutil.rmtree(self._socket_folder)
                return was_running

    def url(self, database: str, user: str = OWNER) -> str:
        # The port is part of the socket's name, so one meant for another server must not apply.
        port = f"&port={_PORT}" if "PGPORT" in os.environ else ""
        return f"postgresql://{user}@/{database}?host={self._socket_folder}{port}"

    def superuser_url(self, database: str = "postgres") -> str:
        """Only for making roles and databases. Nothing from a wiki may travel on it."""
        return self.url(database, _SUPERUSER)

    def create_database(self, name: str) -> None:
        """Afterwards it exists, and it and all that is in it belong to the user of `url`."""
        create_owned_database(Database(self.superuser_url()), name)
        hand_over(Database(self.superuser_url(name)), name)

    def _bring_up(self, is_revival: bool = False) -> None:
        runner = runner_for(self._data)
        folder_mode = 0o711 if runner.other_user else 0o700
        _make_missing_folders(self._folder, folder_mode)
        with self._control(), self._open_alive_lock() as alive:
            if is_revival and self._stop_mark.exists():
                return
            for _ in self._patiently("is running but does not answer"):
                if _try_lock(alive):
                    break
                if not self._connection_failure():
                    return
                if self._has_lost_its_socket():
                    self._request_shutdown()
            if is_revival:
                log.warning("The embedded PostgreSQL has ended (see %s). Starting it again.", self._log)
            self._stop_mark.unlink(missing_ok=True)
            self._folder.chmod(folder_mode)
            runner.require_access(self._folder)
            if not self._data.exists():
                self._initialise(runner, alive)
            self._launch(runner, alive)

    def _initialise(self, runner: Runner, alive: BinaryIO) -> None:
        """Works under another name, so that a data folder is either whole or absent."""
        draft = self._folder / "data.new"
        if draft.exists():
            shutil.rmtree(draft)
        draft.mkdir(mode=0o700)
        runner.hand_over(draft)
        options = (f"--username={_SUPERUSER}", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-instructions")
        self._run(runner, alive, draft, "initdb", *options)
        with (draft / "postgresql.conf").open("a") as settings:
            settings.write("include '../defaults.conf'\n")
            settings.flush()
            os.fsync(settings.fileno())
        draft.rename(self._data)

    def _launch(self, runner: Runner, alive: BinaryIO) -> None:
        self._socket_folder.mkdir(mode=0o700, exist_ok=True)
        self._check_ownership()
        # We hold the alive lock, so these are stale, whichever process has their id now.
        self._pid_file.unlink(missing_ok=True)
        (self._socket_folder / f"{_SOCKET_NAME}.lock").unlink(missing_ok=True)
        runner.hand_over(self._socket_folder)
        runner.hand_over(self._data)
        defaults = self._folder / "defaults.conf"
        defaults.write_text(_DEFAULTS.format(port=_PORT, socket_folder=self._socket_folder))
        defaults.chmod(0o644)
        self._run(runner, alive, self._data, "pg_ctl", "start", "--silent", f"--timeout={_RECOVERY_SECONDS}")
        if failure := self._connection_failure():
            raise WikivandalError(f"The embedded PostgreSQL in {self._folder} started but does not answer: {failure}")

    def _run(self, runner: Runner, alive: BinaryIO, data: Path, program: str, *arguments: str) -> None:
        self._trim_log()
        with _open_private(self._log) as output:
            start = output.tell()
            if not runner.run(program, *arguments, data=data, log=output, inherit=alive.fileno()):
                raise self._failure("did not start", log_offset=start)

    def _connection_failure(self) -> str | None:
        try:
            psycopg2.connect(self.superuser_url(), connect_timeout=10).close()
        except psycopg2.OperationalError as error:
            return str(error).strip()
        return None

    def _pid_file_lines(self) -> list[str]:
        try:
            return self._pid_file.read_text(errors="replace").split("\n")
        except FileNotFoundError:
            return []

    def _has_lost_its_socket(self) -> bool:
        """Cleaners of /tmp do this, and only a restart makes a new one."""
        is_ready = "ready" in map(str.strip, self._pid_file_lines())
        return is_ready and not (self._socket_folder / _SOCKET_NAME).exists()

    def _request_shutdown(self) -> bool:
        """Whether there was a server to ask. The process id is only good while the alive lock is taken."""
        lines = self._pid_file_lines()
        if not lines or not lines[0].isdigit():
            return False
        try:
            os.kill(int(lines[0]), signal.SIGINT)
        except ProcessLookupError:
            return False
        return True

    def _check_ownership(self) -> None:
        """Whoever can enter the socket folder is a superuser, and whoever owns it can pose as the server."""
        me = os.geteuid()
        if self._folder.exists() and self._folder.stat().st_uid != me:
            raise WikivandalError(
                f"{self._folder} belongs to another user. Run as that user, or set WIKIVANDAL_HOME to another folder."
            )
        try:
            found = self._socket_folder.lstat()
        except FileNotFoundError:
            return
        is_ours = found.st_uid == me or (me == 0 and found.st_uid == nobody().pw_uid)
        if not (is_ours and stat.S_ISDIR(found.st_mode) and found.st_mode & 0o077 == 0):
            raise WikivandalError(
                f"{self._socket_folder} must be a folder of your own with mode 0700, as it holds the database's "
                "socket. Remove it, or set WIKIVANDAL_HOME to another folder."
            )

    def _trim_log(self) -> None:
        """In place, because a running server keeps the file open."""
        if self._log.exists() and self._log.stat().st_size > _LOG_LIMIT_BYTES:
            with self._log.open("rb") as file:
                file.seek(max(0, self._log.stat().st_size - _LOG_LIMIT_BYTES // 10))
                newest = file.read()
            self._log.write_bytes(newest)

    def _failure(self, what: str, log_offset: int = 0) -> WikivandalError:
        lines = self._log.read_bytes()[log_offset:].decode(errors="replace").splitlines()
        quoted = "".join(f"\n  {line}" for line in [line for line in lines if line][-_QUOTED_LOG_LINES:])
        return WikivandalError(f"The embedded PostgreSQL {what}. {self._log} ends:{quoted}")

    def _patiently(self, complaint: str) -> Iterator[None]:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            yield
            time.sleep(0.02)
        raise self._failure(f"{complaint} after {_PATIENCE_SECONDS} seconds")

    def _open_alive_lock(self) -> BinaryIO:
        return _open_private(self._folder / "alive.lock")

    @contextmanager
    def _control(self) -> Iterator[None]:
        with _open_private(self._folder / "control.lock") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield

    @contextmanager
    def _explaining_file_errors(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise WikivandalError(
                f"Cannot run the embedded PostgreSQL in {self._folder}: {error}. {WAYS_OUT}"
            ) from error


def _socket_folder_for(folder: Path) -> Path:
    inside = folder / "socket"
    if _USABLE_SOCKET_FOLDER.fullmatch(str(inside)):
        return inside
    # Not TMPDIR, which differs between a shell, cron and Airflow.
    digest = hashlib.blake2b(os.fsencode(folder), digest_size=8).hexdigest()
    return Path(f"/tmp/wikivandal-{os.geteuid()}-{digest}")


def _make_missing_folders(folder: Path, mode: int) -> None:
    """Folders that exist keep their permissions."""
    for path in [*reversed(folder.parents), folder]:
        if not path.exists():
            path.mkdir(mode=mode, exist_ok=True)
            # The umask may have taken away what the server's user needs.
            path.chmod(mode)


def _open_private(path: Path) -> BinaryIO:
    return os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o600), "ab")


def _try_lock(file: BinaryIO) -> bool:
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
