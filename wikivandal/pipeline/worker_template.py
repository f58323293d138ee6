"""Local workers are forked from one process that imports this module, so that the imports are paid once."""

import gc
import signal
from importlib import import_module

# Ctrl-C reaches the whole process group. The command stops its workers itself, in order.
signal.signal(signal.SIGINT, signal.SIG_IGN)

for name in ("distributed.worker", "pandas", "sqlalchemy.dialects.postgresql", "wikivandal.pipeline.load_files"):
    import_module(name)

# Batches hold many thousands of small objects, which the collector would walk again and again.
gc.freeze()
gc.set_threshold(100_000, 20, 20)
