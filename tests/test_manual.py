"""The manual's links lead somewhere, its commands and settings exist, and the README's commands work."""

import os
import re
import shlex
import subprocess
import tomllib
from pathlib import Path

import pytest
import requests
import typer.main

from tests.mediawiki import MediaWiki, free_port, is_listening, wait_until
from tests.spammed_wiki import BIOGRAPHY
from wikivandal.cli.main import app
from wikivandal.settings import MEND_KEYS, Settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(ROOT.glob("wikivandal/models/starter/*.md"))]
BLOCK = re.compile(r"```(\w*)\n(.*?)```", re.DOTALL)


def blocks(page, language):
    return [text for marked, text in BLOCK.findall(page.read_text()) if marked == language]


def links(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", BLOCK.sub("", page.read_text())):
        path, _, anchor = link.partition("#")
        yield ((page.parent / path).resolve() if path else page), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.+)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings}


def test_every_link_leads_to_a_page_and_a_heading():
    found = [(page.name, *link) for page in PAGES for link in links(page)]
    assert len(found) > 100
    assert [(name, path) for name, path, _ in found if not path.exists()] == []
    assert [(name, path.name, anchor) for name, path, anchor in found if anchor and anchor not in anchors(path)] == []


def test_the_readme_links_to_every_page_of_the_manual():
    assert set(ROOT.glob("docs/**/*.md")) <= {path for path, _ in links(PAGES[0])}


def test_every_command_and_flag_in_the_examples_exists():
    lines = [line for page in PAGES for block in blocks(page, "sh") for line in block.split("\n")]
    examples = [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"\s*wikivandal ", line)]
    assert len(examples) > 30
    for words in examples:
        command = typer.main.get_command(app)
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        flags = {flag for parameter in command.params for flag in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= flags, command.name


def test_the_administrators_settings_exist_and_each_setting_is_in_the_manual():
    known = {*Settings.model_fields, *MEND_KEYS}
    shown = [block for page in ROOT.glob("docs/administrator/*.md") for block in blocks(page, "toml")]
    assert {"wiki_url", "gate_token"} <= {key for block in shown for key in tomllib.loads(block)} <= known
    manual = " ".join(page.read_text() for page in PAGES).replace("-", "_")
    assert [key for key in known if key not in manual] == []


@pytest.mark.services
def test_the_readmes_commands_find_spam_and_show_it(tmp_path, new_workspace):
    [(find, look)] = (block.strip().split("\n") for block in blocks(PAGES[0], "sh"))
    port, database = free_port(), new_workspace().database.url
    variables = os.environ | {"WIKIVANDAL_DATABASE_URL": database, "WIKIVANDAL_HOME": str(tmp_path / "home")}
    # Those of `make test` are not meant for `make run`.
    variables |= {"FLAGS": "", "MAKEFLAGS": ""}
    with MediaWiki(tmp_path).serving() as wiki:
        wiki.create_accounts(["TracyJhw04"])
        wiki.act("TracyJhw04", "edit", title="User:TracyJhw04", text=BIOGRAPHY.format("Tracy", "lucky-spins.example"))
        words = shlex.split(find.replace("https://wiki.example.org", wiki.url), comments=True)
        found = subprocess.run(words, cwd=ROOT, env=variables, capture_output=True, text=True)
    assert "User:TracyJhw04: spam by TracyJhw04" in found.stdout, found.stderr
    server = subprocess.Popen([*shlex.split(look, comments=True), "--port", str(port)], cwd=ROOT, env=variables)
    try:
        wait_until(lambda: is_listening(port), "the review page")
        login = {"username": "admin", "password": (tmp_path / "home/serve/password").read_text().strip()}
        assert "TracyJhw04" in requests.Session().post(f"http://127.0.0.1:{port}/login", login).text
    finally:
        server.terminate()
        server.wait()
