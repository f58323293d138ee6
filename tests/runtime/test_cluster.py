import gc
import sys
import time
import weakref

import numpy as np
import pytest
from distributed import LocalCluster

from wikivandal.errors import WikivandalError
from wikivandal.runtime.cluster import open_cluster
from wikivandal.runtime.sizing import free_connections, worker_count, worker_memory
from wikivandal.settings import Settings

GIB = 1 << 30


def test_workers_are_sized_by_cores_memory_and_connections(workspace, caplog):
    assert worker_count(None, 2, 24 * GIB, 90) == 2
    assert worker_count(None, 16, 8 * GIB, None) == 6
    assert worker_count(None, 64, 256 * GIB, 45) == 10
    assert worker_count(None, 4, GIB, 3) == 1
    assert not caplog.text and worker_count(16, 16, 8 * GIB, 90) == 16 and "out of memory; 6 would fit" in caplog.text
    assert worker_memory(16, 8 * GIB) == 2 * GIB
    assert 50 < free_connections(workspace.database) < 100


def test_a_worker_that_pauses_for_lack_of_memory_ends_the_wait_with_a_message():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=1, threads_per_worker=1, memory_limit="512MiB", **options) as cluster,
        pytest.raises(WikivandalError, match=r"paused for lack of memory, with a limit of 512 MiB"),
        open_cluster(Settings(dask_scheduler=cluster.scheduler.address, stall_timeout=1), None) as client,
    ):
        client.run(lambda dask_worker: setattr(dask_worker.memory_manager, "memory_pause_fraction", 0.01))
        for _ in range(600):
            client.submit(time.sleep, 0.1, pure=False).result(timeout=60)


def test_what_a_task_leaves_in_a_cycle_is_freed_when_it_ends():
    def leave_a_cycle():
        gc.disable()
        cycle = [array := np.zeros(1000)]
        cycle.append(cycle)
        sys.left_behind = weakref.ref(array)

    with open_cluster(Settings(workers=1), None) as client:
        client.submit(leave_a_cycle).result()
        assert client.submit(lambda: sys.left_behind() is None).result()
