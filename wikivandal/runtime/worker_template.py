"""Local workers are forked from one process that imports this module, so that the imports are paid once."""

import gc
import os
import signal
from importlib import import_module

# Ctrl-C reaches the whole process group. The command stops its workers itself, in order.
signal.signal(signal.SIGINT, signal.SIG_IGN)

# Imports and batches make many thousands of small objects, which the collector would walk again and again.
gc.set_threshold(100_000, 20, 20)
os.register_at_fork(before=gc.freeze)

for name in ("distributed.worker", "sqlalchemy.dialects.postgresql", "wikivandal.pipeline.load.file_tasks"):
    import_module(name)
import_module("wikivandal.runtime.cluster").skip_version_checks()
