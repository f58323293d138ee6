"""Unpack in a second thread while the first parses. Both release Python's lock for most of their time."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from wikivandal.errors import InputError

# A small file is done before a thread would pay.
_CHUNKS_WITHOUT_THREAD = 64
_CHUNKS_AHEAD = 32


def read_ahead(chunks: Iterator[bytes]) -> Generator[bytes, None, None]:
    """Close this before the file, which the thread may still be reading."""
    yield from islice(chunks, _CHUNKS_WITHOUT_THREAD)
    with ThreadPoolExecutor(1) as thread:
        taken, fault = _take(chunks)
        while taken and not fault:
            coming = thread.submit(_take, chunks)
            yield from taken
            taken, fault = coming.result()
    yield from taken
    if fault:
        raise fault


def _take(chunks: Iterator[bytes]) -> tuple[list[bytes], InputError | None]:
    """What came before a fault must still be parsed."""
    taken: list[bytes] = []
    try:
        for chunk in islice(chunks, _CHUNKS_AHEAD):
            taken.append(chunk)
    except InputError as fault:
        return taken, fault
    return taken, None
