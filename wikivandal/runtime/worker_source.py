"""Start the process that local workers are forked from. It warms up while the command imports and connects."""

import os
from collections.abc import Sequence
from multiprocessing import forkserver

_TEMPLATE = "wikivandal.runtime.worker_template"
_ENVIRONMENT = {
    # By default malloc gives back every text buffer at once, and asks the kernel for it again.
    "MALLOC_TRIM_THRESHOLD_": str(256 << 20),
    "MALLOC_MMAP_THRESHOLD_": str(32 << 20),
    **dict.fromkeys(["OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"], "1"),
}


def start_worker_source(modules: Sequence[str] = ()) -> None:
    """`modules` are imported there once, rather than by each worker. Only the first call counts."""
    forkserver.set_forkserver_preload([_TEMPLATE, *modules])
    added = {name: value for name, value in _ENVIRONMENT.items() if name not in os.environ}
    os.environ.update(added)
    try:
        forkserver.ensure_running()
    finally:
        for name in added:
            del os.environ[name]
