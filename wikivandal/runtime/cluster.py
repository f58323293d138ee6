"""The Dask cluster: your own, or a local one on loopback."""

import gc
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import closing, contextmanager

import dask
from dask.system import CPU_COUNT
from distributed import Client, KilledWorker, LocalCluster, WorkerPlugin, versions
from distributed.comm.core import CommClosedError
from distributed.system import MEMORY_LIMIT

import wikivandal
from wikivandal.errors import WikivandalError
from wikivandal.runtime.sizing import free_connections, worker_count, worker_memory
from wikivandal.runtime.stalls import failing_on_stalls, stall
from wikivandal.runtime.worker_source import start_worker_source
from wikivandal.settings import Settings
from wikivandal.store.access.database import Database

_WAIT_SECONDS = 30
# Models and batches of a corpus travel inside tasks on purpose.
_CLIENT_CONFIG = {"distributed.admin.large-graph-warning-threshold": "1 GB"}
_LOCAL_CONFIG = {
    **_CLIENT_CONFIG,
    # Nobody watches a local cluster, and its watching of itself would take a tenth of a core.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.tick.limit": "1h",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.worker.memory.monitor-interval": "1s",
    # What a worker holds is libraries and caches, which no pause frees.
    "distributed.worker.memory.pause": False,
    "distributed.scheduler.http.routes": [],
    "distributed.worker.multiprocessing-method": "forkserver",
}


@contextmanager
def open_cluster(settings: Settings, database: Database | None) -> Iterator[Client]:
    """A step's thread may open it, and another close it. Dask's own `with` would not allow that."""
    cluster = _own_cluster(settings.dask_scheduler) if settings.dask_scheduler else _local_cluster(settings, database)
    try:
        with cluster as client, failing_on_stalls(client, settings.stall_timeout):
            yield client
    except KilledWorker as error:
        raise WikivandalError(
            "Dask workers keep dying at one task, most likely for lack of memory. "
            "Run the command again with fewer --workers; nothing is half-written."
        ) from error
    except (CancelledError, CommClosedError) as error:
        raise WikivandalError(
            "The Dask scheduler, or a worker that held data, was lost. Run the command again; nothing is half-written."
        ) from error


@contextmanager
def _own_cluster(address: str) -> Iterator[Client]:
    with dask.config.set(_CLIENT_CONFIG), closing(_connect(address)) as client:
        _check_workers(client, address)
        yield client


@contextmanager
def _local_cluster(settings: Settings, database: Database | None) -> Iterator[Client]:
    start_worker_source()
    skip_version_checks()
    workers = worker_count(settings.workers, CPU_COUNT, MEMORY_LIMIT, free_connections(database) if database else None)
    with (
        dask.config.set(_LOCAL_CONFIG),
        LocalCluster(
            n_workers=workers,
            memory_limit=worker_memory(workers, MEMORY_LIMIT),
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address="127.0.0.1:0",
            scheduler_kwargs={"dashboard": False},
            # A Dask port runs any code sent to it, so other users of the machine are kept out by TLS.
            security=True,
            silence_logs=logging.ERROR,
        ) as cluster,
        closing(Client(cluster)) as client,
    ):
        # The command reports a task's failure itself, in one line.
        client.register_plugin(_QuietFailures())
        client.register_plugin(_GarbageSweep())
        try:
            yield client
        finally:
            # A worker that is stopped in the middle of a heartbeat or a task would print a traceback.
            if client.status == "running":
                client.run(logging.disable, on_error="ignore")


def skip_version_checks() -> None:
    """Dask imports pandas in every process only to compare versions. A local cluster has one installation."""
    getattr(versions, "optional_packages", []).clear()


class _QuietFailures(WorkerPlugin):
    def setup(self, worker: object) -> None:
        logging.getLogger("distributed.worker").setLevel(logging.CRITICAL)


class _GarbageSweep(WorkerPlugin):
    """The collector counts objects, not bytes, and a few cycles can hold much: LightGBM's hold the arrays it read."""

    def transition(self, key: object, start: str, finish: str, **_: object) -> None:
        if start == "executing":
            gc.collect(generation=1)


def _connect(address: str) -> Client:
    try:
        return Client(address, timeout=_WAIT_SECONDS / 3)
    except (OSError, ValueError) as error:
        raise WikivandalError(
            f"Cannot reach the Dask scheduler at {address}: {error}. "
            "Start it, or unset WIKIVANDAL_DASK_SCHEDULER to use a local cluster."
        ) from error


def _check_workers(client: Client, address: str) -> None:
    def installed_version() -> str:
        # Nested, so that it travels by value to workers that lack the package.
        from importlib import import_module, util

        return str(import_module("wikivandal").__version__) if util.find_spec("wikivandal") else "none"

    try:
        client.wait_for_workers(1, timeout=_WAIT_SECONDS)
    except TimeoutError as error:
        raise WikivandalError(stall(client) or f"No worker of {address} is ready.") from error
    for worker, version in client.run(installed_version).items():
        if version != wikivandal.__version__:
            raise WikivandalError(
                f"The Dask worker {worker} has wikivandal version {version}, and this is "
                f"{wikivandal.__version__}. Install the same version everywhere."
            )
