"""Hashed word and character n-grams. scikit-learn's HashingVectorizer is too slow to run on every edit.

Stored models depend on these hashes: changing them needs a new model format.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

BUCKET_BITS = 20
BUCKETS = 1 << BUCKET_BITS

_BASE = np.uint64(0x9E3779B97F4A7C15)
_INVERSE = np.uint64(pow(int(_BASE), -1, 1 << 64))
_MIX = np.uint64(0xD6E8FEB86659FD93)
_SPACE = ord(" ")
_TEXTS_AT_ONCE = 2000


def count_ngrams(texts: Sequence[str], character_sizes: Sequence[int]) -> sparse.csr_array:
    """One row a text: words, pairs of words, and runs of characters. A repeat is a second entry in its row."""
    starts = range(0, max(len(texts), 1), _TEXTS_AT_ONCE)
    parts = [_count(texts[start : start + _TEXTS_AT_ONCE], character_sizes) for start in starts]
    return parts[0] if len(parts) == 1 else sparse.vstack(parts, format="csr")


def _count(texts: Sequence[str], character_sizes: Sequence[int]) -> sparse.csr_array:
    padded = [f" {text.lower()} " if text else "" for text in texts]
    codes = np.frombuffer("".join(padded).encode("utf-32-le", "replace"), "<u4")
    rows = np.repeat(np.arange(len(texts), dtype=np.int32), [len(text) for text in padded])
    # With prefix sums of a polynomial hash, any span's hash is one subtraction and one product.
    sums = np.concatenate([np.zeros(1, np.uint64), np.cumsum(codes * np.cumprod(np.full(len(codes), _BASE)))])
    shifts = np.cumprod(np.full(len(codes), _INVERSE))

    all_rows, all_buckets = [], []
    for kind, (start, stop) in enumerate(_spans(codes, character_sizes)):
        within = rows[start] == rows[stop - 1]
        start, stop = start[within], stop[within]
        hashes = (sums[stop] - sums[start]) * shifts[start] + np.uint64(kind)
        hashes = (hashes ^ hashes >> np.uint64(32)) * _MIX
        all_rows.append(rows[start])
        all_buckets.append((hashes >> np.uint64(64 - BUCKET_BITS)).astype(np.int32))
    entry_rows = np.concatenate(all_rows)
    buckets = np.concatenate(all_buckets)[np.argsort(entry_rows, kind="stable")]
    ends = np.cumsum(np.bincount(entry_rows, minlength=len(texts)))
    pointers = np.concatenate([[0], ends]).astype(np.int32)
    return sparse.csr_array((np.ones(len(buckets), np.float32), buckets, pointers), shape=(len(texts), BUCKETS))


def _spans(codes: NDArray[np.uint32], sizes: Sequence[int]) -> Iterator[tuple[NDArray[np.intp], NDArray[np.intp]]]:
    borders = np.flatnonzero(np.diff(codes == _SPACE)) + 1
    starts, stops = borders[::2], borders[1::2]
    yield starts, stops
    yield starts[:-1], stops[1:]
    for size in sizes:
        start = np.arange(max(len(codes) - size + 1, 0))
        yield start, start + size
