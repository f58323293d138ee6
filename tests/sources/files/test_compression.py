import bz2
import gzip
import io
import lzma
import random
import threading
import tracemalloc

import py7zr
import pytest
import zstandard

from wikivandal.errors import InputError
from wikivandal.sources.files import compression
from wikivandal.sources.files.compression import open_decompressed

CONTENT = random.Random(1).randbytes(20_000).hex().encode() * 8


def seven_zip(*members, **options):
    packed = io.BytesIO()
    with py7zr.SevenZipFile(packed, "w", **options) as archive:
        for number, member in enumerate(members):
            archive.writestr(member, f"{number}.xml")
    return packed.getvalue()


PACKERS = {
    "gz": gzip.compress,
    "bz2": bz2.compress,
    "xz": lambda data: lzma.compress(data, preset=0),
    "lzma": lambda data: lzma.compress(data, lzma.FORMAT_ALONE, preset=0),
    "zst": zstandard.ZstdCompressor(write_checksum=True).compress,
    "7z": seven_zip,
}


@pytest.fixture
def unpack(tmp_path):
    def unpack(packed):
        path = tmp_path / "misnamed.gz"
        path.write_bytes(packed)
        with open_decompressed(path) as reader:
            content = reader.read()
            assert 0.9 * len(packed) <= reader.bytes_read <= len(packed)
            return content

    return unpack


@pytest.mark.parametrize("kind", PACKERS)
def test_format_follows_content(unpack, kind):
    assert unpack(PACKERS[kind](CONTENT)) == CONTENT


@pytest.mark.parametrize("content", [b"", b"]", b"BZh is a name", "a title\n".encode("utf-16-le"), CONTENT])
def test_plain_files_pass_unchanged(unpack, content):
    assert unpack(content) == content


@pytest.mark.parametrize("kind", ["gz", "bz2", "xz", "zst"])
def test_joined_streams_are_all_read_and_checked(unpack, kind):
    packed = PACKERS[kind](CONTENT)
    assert unpack(packed + PACKERS[kind](b"") + packed) == CONTENT * 2
    with pytest.raises(InputError):
        unpack(packed + b"?" + packed[1:])


def test_zstd_with_a_long_window_and_a_skippable_frame(unpack):
    parameters = zstandard.ZstdCompressionParameters(window_log=28)
    packer = zstandard.ZstdCompressor(compression_params=parameters).compressobj()
    skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab"
    assert unpack(skippable + packer.compress(CONTENT) + packer.flush()) == CONTENT


@pytest.mark.parametrize("kind", PACKERS)
def test_truncation_is_named(unpack, kind):
    packed = PACKERS[kind](CONTENT)
    for length in (8, len(packed) // 2, len(packed) - 1):
        with pytest.raises(InputError, match=r"misnamed\.gz: .*byte \d+.* cut short"):
            unpack(packed[:length])


@pytest.mark.parametrize("kind", PACKERS)
def test_damage_is_an_error(unpack, kind):
    packed = bytearray(PACKERS[kind](CONTENT))
    packed[len(packed) // 2] ^= 0x55
    with pytest.raises(InputError, match=r"misnamed\.gz: .*byte \d+"):
        unpack(packed)


@pytest.mark.parametrize("method", ["LZMA", "BZIP2", "DEFLATE", "COPY", "ZSTD", "PPMD"])
def test_7z_methods(unpack, method):
    assert unpack(seven_zip(CONTENT, filters=[{"id": getattr(py7zr, f"FILTER_{method}")}])) == CONTENT


def test_archives_that_must_be_unpacked_first(unpack):
    for packed, cause in [
        (seven_zip(b"a", b"b"), "holds 2 files"),
        (seven_zip(b"a", password="secret"), "password"),
        (b"PK\x03\x04", "zip"),
    ]:
        with pytest.raises(InputError, match=cause):
            unpack(packed)


def test_7z_reads_only_as_far_as_asked(tmp_path):
    path = tmp_path / "large.7z"
    content = bytes(20_000_000) + random.Random(2).randbytes(500_000)
    path.write_bytes(seven_zip(content, filters=[{"id": py7zr.FILTER_LZMA2, "preset": 0}]))
    threads = threading.active_count()
    with open_decompressed(path) as reader:
        reader.read(1)  # Allocates the dictionary, whose size the archive dictates.
        tracemalloc.start()
        for _ in range(150):
            assert reader.read(100_000) == bytes(100_000)
        assert reader.bytes_read < 100_000
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 2_000_000
    assert threading.active_count() == threads


@pytest.mark.parametrize("name", ["absent.xml", "."])
def test_unreadable_path(tmp_path, name):
    with pytest.raises(InputError, match="cannot be opened"), open_decompressed(tmp_path / name):
        pass


@pytest.mark.parametrize("streams", [1, 3])
def test_a_large_bzip2_file_reads_as_a_small_one_does_whatever_its_fault(tmp_path, monkeypatch, streams):
    content = random.Random(0).randbytes(120_000).hex().encode()
    whole = bz2.compress(content, 1) * streams

    def outcome(data, parallel_from):
        monkeypatch.setattr(compression, "PARALLEL_BZIP2_FROM", parallel_from)
        (tmp_path / "file").write_bytes(data)
        try:
            with open_decompressed(tmp_path / "file") as reader:
                return reader.read()
        except InputError as error:
            return str(error)

    assert outcome(whole, 0) == content * streams
    middle = len(whole) * 3 // 4
    flipped = whole[:middle] + bytes([whole[middle] ^ 1]) + whole[middle + 1 :]
    for data in (whole[:middle], whole[:-1], whole[:-10], flipped, whole + b"junk", whole + bytes(9), whole + b"BZh9"):
        assert outcome(data, 0) == outcome(data, 1 << 40)
