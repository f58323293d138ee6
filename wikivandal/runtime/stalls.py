"""Dask waits for ever on workers that are paused or gone. This turns that into a message."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

from distributed import Client

from wikivandal.errors import WikivandalError


@contextmanager
def failing_on_stalls(client: Client, seconds: float) -> Iterator[None]:
    """Closing the client wakes whoever waits on it."""
    is_over, causes = Event(), list[str]()

    def watch() -> None:
        moved_at = time.monotonic()
        while not is_over.wait(seconds / 8) and client.status == "running":
            if not (cause := stall(client)):
                moved_at = time.monotonic()
            elif time.monotonic() - moved_at >= seconds:
                causes.append(cause)
                client.close()

    Thread(target=watch, daemon=True).start()
    try:
        yield
    except Exception as error:
        if causes:
            raise WikivandalError(f"{causes[0]} Then run the command again; nothing is half-written.") from error
        raise
    finally:
        is_over.set()


def stall(client: Client) -> str | None:
    try:
        workers, tasks = client.scheduler_info(n_workers=-1)["workers"], client.processing()
    except OSError as error:
        return f"The Dask scheduler does not answer ({error}). Start it again."
    if not workers:
        return f"The Dask scheduler has no workers. Start some: dask worker {client.scheduler_info()['address']}."
    paused = [address for address, worker in workers.items() if worker["status"] == "paused"]
    for address in paused:
        if tasks.get(address) or len(paused) == len(workers):
            return (
                f"The Dask worker {address} has paused for lack of memory, with a limit of "
                f"{workers[address]['memory_limit'] >> 20:,} MiB. Start fewer workers, with --memory-limit 2GiB."
            )
    return None
