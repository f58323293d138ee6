"""What every step works with: the settings, the database and the cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cached_property
from threading import Event, Lock
from typing import TYPE_CHECKING, Any, Self

from wikivandal.runtime.runner import InProcess, Runner
from wikivandal.runtime.worker_source import keep_freed_memory, start_worker_source
from wikivandal.settings import Settings
from wikivandal.store.access.database import Database
from wikivandal.store.schema.upgrade import ensure_schema
from wikivandal.store.server.embedded import EmbeddedServer

if TYPE_CHECKING:
    from distributed import Client

    from wikivandal.profiles import Profiles

_WATCH_SECONDS = 2


class Workspace:
    """The database and the cluster start when first used. The cluster stops on leaving."""

    def __init__(self, settings: Settings, *, demo: bool = False) -> None:
        self.settings = settings
        self.is_demo = demo
        self._cleanup, self._starting = ExitStack(), Lock()
        self._task_modules: list[str] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: Any) -> None:
        self._cleanup.__exit__(*exception)

    @cached_property
    def database(self) -> Database:
        database = self.locate_database()
        ensure_schema(database)
        return database

    @cached_property
    def client(self) -> "Client":
        if not self.settings.dask_scheduler:
            start_worker_source(self._task_modules)
        from wikivandal.runtime.cluster import open_cluster

        # A command that has not opened the database by now works without one.
        return self._cleanup.enter_context(open_cluster(self.settings, vars(self).get("database")))

    @cached_property
    def profiles(self) -> "Profiles":
        from wikivandal.profiles import load_profiles

        return load_profiles(self.settings.profile)

    def runner(self, is_little_work: bool) -> Runner:
        """A cluster that is running, or that the settings ask for, takes any work."""
        with self._starting:
            is_wanted = "client" in vars(self) or self.settings.dask_scheduler or self.settings.workers
            return InProcess() if is_little_work and not is_wanted else self.client

    def pooled(self) -> "Workspace":
        """The same for live work, which makes many small transactions and needs no cluster."""
        twin = Workspace(self.settings, demo=self.is_demo)
        twin.database = replace(self.database, is_pooled=True)
        return twin

    def expect_work(self, *modules: str) -> None:
        """Name the modules that tasks will import, so that a local cluster imports them once for all its workers."""
        self._task_modules += modules
        keep_freed_memory()

    def warm_up_workers(self) -> None:
        """For work that is expected to need a local cluster: its imports start now, on another core."""
        if self._task_modules and not self.settings.dask_scheduler:
            start_worker_source(self._task_modules)

    def locate_database(self) -> Database:
        """The demo has a database of its own on the embedded server, whatever the settings say."""
        if self.settings.database_url and not self.is_demo:
            return Database.at(self.settings.database_url.get_secret_value())
        name = "demo" if self.is_demo else "wikivandal"
        server = EmbeddedServer(self.settings.home)
        server.start()
        server.create_database(name)
        return Database(server.url(name))

    @contextmanager
    def keeping_database_up(self, give_up: Callable[[], object]) -> Iterator[None]:
        """For commands that run until they are stopped: starts the embedded server again whenever it crashes.

        If that fails, `give_up` must end the block, which then raises the failure.
        """
        if self.settings.database_url and not self.is_demo:
            yield
            return
        server, is_over = EmbeddedServer(self.settings.home), Event()

        def watch() -> None:
            try:
                while not is_over.wait(_WATCH_SECONDS):
                    server.revive()
            finally:
                give_up()

        with ThreadPoolExecutor(1) as pool:
            watching = pool.submit(watch)
            try:
                yield
            finally:
                is_over.set()
        watching.result()
