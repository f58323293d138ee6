import io
import tarfile

import pytest

from tests.shared_data import shared
from wikivandal.errors import InputError
from wikivandal.sources.corpora.edge_list import read_edge_list


@pytest.fixture
def edges(tmp_path):
    def edges(content, encoding=None):
        path = tmp_path / "edges"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_edge_list(path, encoding))

    return edges


def tar(name, content):
    packed, member = io.BytesIO(), tarfile.TarInfo(name)
    member.size = len(content)
    with tarfile.open(fileobj=packed, mode="w") as archive:
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "% asym signed\n1 2\t-1\t99\n2 2\t1\t99\n3 1\t0\t99\n",
        "# FromNodeId\tToNodeId\tSign\n1\t2\t-1\n\n2\t2\t+1\n# more\n3\t1\t0",
        "1,2,-10,1289241911.7\n2,2,4,1289241941.5\n3,1,0,1289243140.3\n",
        "1;2;-0,5\r\n2;2;1e-3\r\n3;1;-0,0\r\n",
        "My edges\n\nSign,Target,Source\n-1,2,1\n1,2,2\n0,1,3\n".encode("utf-16"),
        b"# votes\nE\t1\nT\t2004\nU\t2\tb\nV\t-1\t1\tt\t\xe1\nV\t1\t2\tt\tb\n\nE\t0\nU\t1\ta\nV\t0\t3\tt\tc",
        tar("net/out.net", b"1 2 -1\n2 2 1\n3 1 0\n"),
    ],
    ids=["konect", "snap", "bitcoin", "semicolons", "header", "elections", "archive"],
)
def test_formats(edges, content):
    assert edges(content) == [("1", "2", -1), ("2", "2", 1), ("3", "1", 0)]


def test_names_and_duplicates_are_kept(edges):
    content = 'source,target,sign\n%a,"Zoë, B",1\nNA,007,-1\nNA,007,-1\n'.encode("cp1252")
    assert edges(content, "cp1252") == [("%a", "Zoë, B", 1), ("NA", "007", -1), ("NA", "007", -1)]
    assert edges("A b\tC, d\t1") == [("A b", "C, d", 1)]
    assert edges("source,target,sign\n") == []


FAULTS = {
    "holds no edges": "# nothing\n",
    "line 2: no sign column": "% asym unweighted\n1 2\n",
    "line 1: no sign column": "source,target\na,b\n",
    "line 2: the sign 'nan'": "1 2 1\n1 3 nan\n",
    "line 2: the target is empty": "source,target,sign\na,,1\n",
    "line 2: .*--encoding": b"source,target,sign\n\xe9,b,1\n",
    "line 2: not a line of an election": "E\t1\nV\t1\t3\n",
    "no edge list named out": tar("README", b"hello"),
    "cannot read the tar archive": tar("out.net", b"1 2 1\n" * 1000)[:2000],
}


@pytest.mark.parametrize("cause", FAULTS)
def test_faults(edges, cause):
    with pytest.raises(InputError, match=f"edges: .*{cause}"):
        edges(FAULTS[cause])


def test_real_konect_archive():
    loops = [source == target for source, target, _ in read_edge_list(shared("networks/wikisigned-k2.tar.bz2"))]
    assert (loops.count(True), loops.count(False)) == (291, 740_106)


def test_real_elections():
    votes = list(read_edge_list(shared("networks/wikiElec.ElecBs3.txt.gz")))
    assert (len(votes), votes[1]) == (114_040, ("25", "30", -1))
