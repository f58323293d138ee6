import subprocess

import pytest

from wikivandal.errors import UsageError
from wikivandal.settings import load_mend_login, load_settings, withhold_mend_login


@pytest.fixture
def config(tmp_path, monkeypatch):
    monkeypatch.delenv("WIKIVANDAL_CONFIG")
    monkeypatch.chdir(tmp_path)
    return tmp_path / "wikivandal.toml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_flags_beat_variables_which_beat_the_file(config, monkeypatch, encoding):
    config.write_text("workers = 1\r\nrounds = 1\r\nepsilon = 0.1\r\n", encoding=encoding)
    monkeypatch.setenv("WIKIVANDAL_WORKERS", "2")
    monkeypatch.setenv("WIKIVANDAL_ROUNDS", "2")
    settings = load_settings({"workers": "3", "rounds": None})
    assert (settings.workers, settings.rounds, settings.epsilon) == (3, 2, 0.1)


def test_a_misspelt_key_is_named_without_its_value(config):
    config.write_text('databse_url = "postgresql://u:hunter2@h/d"')
    with pytest.raises(UsageError, match=r"databse_url in wikivandal.toml.*did you mean database_url") as error:
        load_settings()
    assert "hunter2" not in str(error.value)


def test_a_bad_value_is_named_where_it_was_given(monkeypatch):
    monkeypatch.setenv("WIKIVANDAL_WORKERS", "0")
    with pytest.raises(UsageError, match=r"WIKIVANDAL_WORKERS: .*--rules: "):
        load_settings({"rules": "other"})


def test_proxies_are_networks_and_aliases_may_hold_spaces():
    settings = load_settings({"trusted_proxies": "::1, 10.0.0.0/8", "wiki_aliases": "My Wiki, other"})
    assert (settings.trusted_proxies, settings.wiki_aliases) == (("::1/128", "10.0.0.0/8"), ("My Wiki", "other"))
    for wrong in ("*", "proxy.example", "10.0.0.1/8"):
        with pytest.raises(UsageError, match="--trusted-proxies: "):
            load_settings({"trusted_proxies": wrong})


def test_the_login_for_mending_reaches_no_settings_and_no_child_process(monkeypatch):
    monkeypatch.setattr("wikivandal.settings._withheld", {})
    monkeypatch.setenv("WIKIVANDAL_MEND_USER", "Ann@mend")
    monkeypatch.setenv("WIKIVANDAL_MEND_PASSWORD", "a secret of Ann")
    assert not any("mend" in key for key in dict(load_settings()))
    withhold_mend_login()
    assert "Ann" not in subprocess.run(["env"], capture_output=True, text=True, check=True).stdout
    assert load_mend_login()[1].get_secret_value() == "a secret of Ann"
