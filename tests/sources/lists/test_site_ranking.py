import zipfile

import pytest

from wikivandal.errors import InputError
from wikivandal.sources.lists.site_ranking import ranked_among

WANTED = {"gazette.example", "гараж.example", "spam.example"}


@pytest.mark.parametrize(
    "content",
    [
        "#N/A,gazette.example\r\n2,xn--80aaho7c.example\r\n3,other.example\r\n",
        "# not spam.example\nGazette.example\n\nгараж.example",
        '\ufeffTop sites\nRank;Domain\n1.0;"www.gazette.example"\n;\n2.0;гараж.example',
        "origin,rank\nhttps://www.gazette.example,1000\nhttp://гараж.example/,1000",
    ],
)
def test_rankings_as_they_are_published_or_saved(tmp_path, content):
    content = content.replace("xn--80aaho7c", "гараж".encode("idna").decode())
    (tmp_path / "top.csv").write_text(content, encoding="utf-8")
    with zipfile.ZipFile(tmp_path / "top.zip", "w") as archive:
        archive.writestr("top-1m.csv", content)
    for name in ("top.csv", "top.zip"):
        assert ranked_among(tmp_path / name, WANTED) == WANTED - {"spam.example"}


def test_faults_are_named(tmp_path, caplog):
    with pytest.raises(InputError, match="cannot be opened"):
        ranked_among(path := tmp_path / "top.csv", WANTED)
    path.write_text("rank,name\n1,gazette\n")
    with pytest.raises(InputError, match="names no site"):
        ranked_among(path, WANTED)
    path.write_text("1,gazette.example\n2,gazette\n")
    assert ranked_among(path, WANTED) and "from line 2" in caplog.text
