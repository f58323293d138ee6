"""Start the process that local workers are forked from. It warms up while the command imports and connects."""

import ctypes
import os
from collections.abc import Sequence
from multiprocessing import forkserver

_TEMPLATE = "wikivandal.runtime.worker_template"
_KEPT_BYTES, _MAPPED_FROM = 64 << 20, 32 << 20
_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8
_ENVIRONMENT = {
    # By default malloc gives back every text buffer at once, and asks the kernel for it again.
    "MALLOC_TRIM_THRESHOLD_": str(_KEPT_BYTES),
    "MALLOC_MMAP_THRESHOLD_": str(_MAPPED_FROM),
    # Each thread would keep free memory of its own.
    "MALLOC_ARENA_MAX": "1",
    # So would Arrow's own allocator.
    "ARROW_DEFAULT_MEMORY_POOL": "system",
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


def keep_freed_memory() -> None:
    """For this process, what the workers get from their environment. Only glibc has the call."""
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_TRIM_THRESHOLD, _KEPT_BYTES)
        mallopt(_M_MMAP_THRESHOLD, _MAPPED_FROM)
        mallopt(_M_ARENA_MAX, 1)
