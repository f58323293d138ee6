import json
import re
import tomllib
from pathlib import Path

import pytest

from wikivandal.bundle import bundled_folder
from wikivandal.cli.gate import install
from wikivandal.errors import UsageError

SOURCE = bundled_folder("mediawiki") / "WikiVandal"


def test_each_installation_prints_a_fresh_token_and_lines_that_find_the_extension(tmp_path, capsys):
    (tmp_path / "api.php").touch()
    install(tmp_path / "extensions")
    install(tmp_path / "extensions", "https://gate.example/it's")
    install(tmp_path / "elsewhere")
    lines = capsys.readouterr().out.splitlines()
    assert lines[:2] == ["wfLoadExtension( 'WikiVandal' );", "$wgWikiVandalUrl = 'http://127.0.0.1:8090';"]
    assert lines[4] == r"$wgWikiVandalUrl = 'https://gate.example/it\'s';"
    assert f"'{tmp_path}/elsewhere/WikiVandal/extension.json'" in lines[6]
    assert len({re.fullmatch(r"\$wgWikiVandalToken = '([-\w]{43})';", line)[1] for line in lines[2::3]}) == 3


def test_a_wrong_folder_or_url_is_named_and_nothing_is_overwritten(tmp_path):
    (tmp_path / "WikiVandal").mkdir()
    (file := tmp_path / "WikiVandal" / "notes").touch()
    for folder, url, cause in (
        (tmp_path, "http://127.0.0.1", "holds something else"),
        (file, "http://127.0.0.1", "cannot be written"),
        (tmp_path / "new", "127.0.0.1:8090", "--url"),
        (tmp_path / "new", "http://[", "--url"),
    ):
        with pytest.raises(UsageError, match=cause):
            install(folder, url)
    assert list(tmp_path.rglob("*")) == [file.parent, file]


def test_every_message_is_documented_and_the_wheel_takes_the_folder():
    english, notes = (json.loads((SOURCE / "i18n" / f"{name}.json").read_text()) for name in ("en", "qqq"))
    assert list(english) == list(notes)
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())
    assert project["tool"]["hatch"]["build"]["targets"]["wheel"]["force-include"]["mediawiki"].endswith(
        "bundled/mediawiki"
    )
