"""Local workers are forked from one process that imports this module, so that the imports are paid once."""

import gc

import distributed.worker  # noqa: F401
import pandas  # noqa: F401
import sqlalchemy.dialects.postgresql.psycopg2  # noqa: F401

import wikivandal.pipeline.load_files  # noqa: F401

# Batches hold many thousands of small objects, which the collector would walk again and again.
gc.freeze()
gc.set_threshold(100_000, 20, 20)
