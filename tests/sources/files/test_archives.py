import gzip
import io
import lzma
import os
import random
import tarfile
import threading
import zipfile
from contextlib import suppress

import py7zr
import pytest

from wikivandal.errors import InputError
from wikivandal.sources.files import compression
from wikivandal.sources.files.archives import Visitor, visit

FILES = {f"d/{n}.xml": random.Random(n).randbytes(size).hex().encode() for n, size in enumerate([9, 200_000, 70, 5000])}


def zipped(files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w") as archive:
        link = tarfile.TarInfo("link.xml")
        link.type, link.linkname = tarfile.SYMTYPE, __file__
        archive.addfile(link)
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


def seven_zipped(files, is_solid=True):
    packed = io.BytesIO()
    for place, part in enumerate([files] if is_solid else [dict([each]) for each in files.items()]):
        packed.seek(0)
        with py7zr.SevenZipFile(packed, "a" if place else "w") as archive:
            for name, content in part.items():
                archive.writestr(content, name)
    return packed.getvalue()


PACKERS = {
    "zip": zipped,
    "tar": tarred,
    "tar.xz": lambda files: lzma.compress(tarred(files), preset=0),
    "7z": seven_zipped,
    "7z in blocks": lambda files: seven_zipped(files, is_solid=False),
    "gz in 7z in zip": lambda files: zipped({"a.7z": seven_zipped({n: gzip.compress(c) for n, c in files.items()})}),
}


def contents(path, skipped=""):
    found, faults = {}, []
    visit(
        path, Visitor(lambda name: name != skipped, lambda each, name: found.update({name: each.read()}), faults.append)
    )
    return found, faults


@pytest.mark.parametrize("kind", PACKERS)
@pytest.mark.parametrize("through_pipe", [False, True])
def test_every_wanted_member_is_read(tmp_path, kind, through_pipe):
    path, packed = tmp_path / "download", PACKERS[kind](FILES)
    if through_pipe:
        os.mkfifo(path)
        threading.Thread(target=path.write_bytes, args=[packed], daemon=True).start()
    else:
        path.write_bytes(packed)
    assert contents(path, "d/1.xml") == ({name: each for name, each in FILES.items() if name != "d/1.xml"}, [])


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_no_name_becomes_a_path(tmp_path, monkeypatch, pack):
    files = {"../up.xml": b"a", str(tmp_path / "absolute.xml"): b"b"}
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    (tmp_path / "download").write_bytes(pack(files))
    assert contents(tmp_path / "download") == (files, [])
    assert {path.name for path in tmp_path.rglob("*")} == {"here", "download"}


def test_joined_tars_are_both_read_and_a_lost_header_is_noticed(tmp_path):
    (path := tmp_path / "a.tar").write_bytes(tarred({"a": b"a"}) + tarred({"b": b"b"}))
    assert contents(path) == ({"a": b"a", "b": b"b"}, [])
    whole = tarred({"a": b"a", "b": b"b"})
    for damaged in (whole[:1536], whole[:1600], whole[:1536] + b"?" + whole[1537:]):
        path.write_bytes(damaged)
        with pytest.raises(InputError, match="damaged or cut short"):
            contents(path)


def test_a_damaged_member_costs_only_itself(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped({"cut.gz": gzip.compress(b"text")[:-6], "good": b"good"}))
    found, [fault] = contents(tmp_path / "a.zip")
    assert found == {"good": b"good"} and "a.zip: cut.gz: " in str(fault)


def test_endless_nesting_and_expansion_are_stopped(tmp_path, monkeypatch):
    nested = b"a"
    for _ in range(6):
        nested = zipped({"again.zip": nested})
    monkeypatch.setattr(compression, "_FREE_BYTES", 1 << 20)
    bomb = zipped({"inner.zip": zipped(dict.fromkeys(map(str, range(20)), gzip.compress(bytes(20 << 20))))})
    for packed, refusal in ((nested, "nested more than 4 deep"), (bomb, "10,000 times its size")):
        (tmp_path / "trap").write_bytes(packed)
        with pytest.raises(InputError, match=refusal):
            contents(tmp_path / "trap")


@pytest.mark.parametrize("kind", PACKERS)
def test_damage_gives_a_message_and_a_cut_is_noticed(tmp_path, kind):
    files, chance = {name: each[:900] for name, each in FILES.items()}, random.Random(kind)
    packed, path = PACKERS[kind](files), tmp_path / "download"
    for _ in range(150):
        at = chance.randrange(len(packed))
        path.write_bytes(packed[:at] + chance.randbytes(2) + packed[at + 2 :])
        with suppress(InputError):
            contents(path)
    path.write_bytes(packed[: min(len(packed) // 2, 2200)])
    with suppress(InputError):
        assert contents(path)[1]
