"""How many local workers a machine and its database can carry."""

import logging

from wikivandal.store.access.database import Database

log = logging.getLogger(__name__)

_GIB = 1 << 30
_WORKER_BYTES = _GIB
# For the command itself, which gathers a model's examples, and for PostgreSQL.
_OTHER_BYTES = 2 * _GIB
_CONNECTIONS_A_WORKER = 3
_OTHER_CONNECTIONS = 15


def free_connections(database: Database) -> int:
    with database.cursor() as cursor:
        cursor.execute(
            """SELECT current_setting('max_connections')::int - current_setting('superuser_reserved_connections')::int
            - (SELECT count(*) FROM pg_stat_activity WHERE datname IS NOT NULL)"""
        )
        return int(cursor.fetchall()[0][0])


def worker_count(asked: int | None, cores: int, memory: int, connections: int | None) -> int:
    limits = {"memory": (memory - _OTHER_BYTES) // _WORKER_BYTES}
    if connections is not None:
        limits["database connections"] = (connections - _OTHER_CONNECTIONS) // _CONNECTIONS_A_WORKER
    scarce = min(limits, key=limits.__getitem__)
    fitting = max(1, limits[scarce])
    if asked and asked > fitting:
        log.warning("Warning: %s workers may run out of %s; %s would fit.", asked, scarce, fitting)
    return asked or min(cores, fitting)


def worker_memory(workers: int, memory: int) -> int:
    """Workers seldom peak together, so a small share is no reason to stop one."""
    return min(memory, max(memory // workers, 2 * _WORKER_BYTES))
