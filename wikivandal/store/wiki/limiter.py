"""One rate limiter and one back-off for all workers and all runs, kept where they all can see it."""

import random
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from sqlalchemy import func, select

from wikivandal.store.access.database import Database
from wikivandal.store.access.rows import run_sql

# Requests that leave evenly can still arrive bunched.
_MARGIN = 1.05


@dataclass(frozen=True)
class SharedLimiter:
    database: Database
    requests_per_minute: float
    concurrent_requests: int

    @contextmanager
    def turn(self) -> Iterator[None]:
        # The lock ends with the transaction, so a killed worker gives its place back.
        with self.database.transaction() as connection:
            places = [(func.hashtext("wikivandal request"), place) for place in range(self.concurrent_requests)]
            if not any(connection.scalar(select(func.pg_try_advisory_xact_lock(*place))) for place in places):
                connection.execute(select(func.pg_advisory_xact_lock(*random.choice(places))))
            # Turns are not booked ahead: a pause that begins while we sleep must hold us too.
            while (wait := self._take_turn()) is not None:
                time.sleep(max(wait, 0.002))
            yield

    def pause(self, seconds: float) -> None:
        with self.database.transaction() as connection:
            run_sql(connection, "load/crawl/pause", seconds=seconds)

    def _take_turn(self) -> float | None:
        """None if the turn is ours; else the seconds until the next."""
        with self.database.transaction() as connection:
            connection.exec_driver_sql("SET LOCAL synchronous_commit = off")
            spacing = _MARGIN * 60 / self.requests_per_minute
            if run_sql(connection, "load/crawl/take_turn", seconds=spacing).rowcount:
                return None
            return float(run_sql(connection, "load/crawl/time_to_next_turn").scalar_one())
