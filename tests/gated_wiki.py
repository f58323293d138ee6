"""A real MediaWiki with the extension as `gate install` writes it, and the service that it asks."""

import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from threading import Thread

import requests
import uvicorn

from tests.mediawiki import PASSWORD, MediaWiki, wait_until
from wikivandal.store.patrol.patrollers import set_password
from wikivandal.web.assess import AssessRoute
from wikivandal.web.login import create_app_with_login

# Files switch these, because PHP would notice a change of LocalSettings.php only seconds later.
_SETTINGS = """
if (file_exists('{folder}/captcha')) {{
    wfLoadExtensions(['ConfirmEdit', 'ConfirmEdit/QuestyCaptcha']);
    $wgCaptchaQuestions = ['What forms in a bog?' => 'peat'];
    $wgCaptchaTriggers = ['addurl' => false, 'badlogin' => false];
}}
if (!file_exists('{folder}/ungated')) {{
{lines}
    $wgWikiVandalUrl = file_get_contents('{folder}/url');
    $wgWikiVandalPause = (int)file_get_contents('{folder}/pause');
}}
$wgDebugLogGroups['WikiVandal'] = '{folder}/gate.log';
$wgDebugLogGroups['exception'] = $wgDebugLogGroups['error'] = '{folder}/faults.log';
$wgEnableUploads = true;
$wgUploadDirectory = '{folder}/uploads';
$wgUseImageMagick = $wgUseImageResize = false;
$wgAPIMaxResultSize = 8000000;
"""


class GatedWiki(MediaWiki):
    def __init__(self, folder, *install_options):
        super().__init__(folder, *install_options)
        install = [sys.executable, "-m", "wikivandal", "gate", "install", folder / "extensions"]
        lines = subprocess.run(install, capture_output=True, text=True, check=True).stdout
        self.token = re.search(r"\$wgWikiVandalToken = '(.+)';", lines)[1]
        self.index = self.url.replace("api.php", "index.php")
        (folder / "uploads").mkdir()
        self.reset("")
        self.configure(_SETTINGS.format(folder=folder, lines=lines))

    def reset(self, url, pause=0):
        for name, text in {"url": url, "pause": str(pause), "gate.log": ""}.items():
            (self.folder / name).write_text(text)
        self.switch("captcha", False)

    def switch(self, name, is_on):
        if is_on:
            (self.folder / name).touch()
        else:
            (self.folder / name).unlink(missing_ok=True)

    def log(self, name="gate"):
        return path.read_text() if (path := self.folder / f"{name}.log").exists() else ""

    def newest_change(self, title):
        """Its text, summary and tags; None for a page that does not exist."""
        wanted = {"prop": "revisions", "titles": title, "rvprop": "content|comment|tags", "rvslots": "main"}
        [page] = Visitor(self).ask(action="query", **wanted)["query"]["pages"]
        if revisions := page.get("revisions"):
            return revisions[0] | {"text": revisions[0]["slots"]["main"]["content"]}
        return None


class Visitor:
    """A client of the API that is shown its errors. Without a name it edits from an IP address."""

    def __init__(self, wiki, name=None, password=PASSWORD):
        self._url, self._session = wiki.url, requests.Session()
        if name:
            login = self.ask(action="login", lgname=name, lgpassword=password, lgtoken=self._token("login"))
            assert login["login"]["result"] == "Success", login
        self._csrf = self._token("csrf")

    def ask(self, files=None, **parameters):
        return self._session.post(self._url, {"format": "json", "formatversion": 2, **parameters}, files=files).json()

    def do(self, action, **parameters):
        return self.ask(action=action, token=self._csrf, **parameters)

    def _token(self, kind):
        return self.ask(action="query", meta="tokens", type=kind)["query"]["tokens"][f"{kind}token"]


def gate_app(workspace):
    (route := AssessRoute(workspace)).add_to(app := create_app_with_login(workspace, "key"))
    route.warm_up()
    return app


def allow(workspace, strongest):
    workspace.settings = workspace.settings.model_copy(update={"gate_action": strongest})


@contextmanager
def serving_gate(workspace):
    """Gives its address. Pat may log in."""
    with workspace.database.transaction() as connection:
        set_password(connection, "Pat", PASSWORD)
    server = uvicorn.Server(uvicorn.Config(gate_app(workspace), log_level="warning"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        (thread := Thread(target=server.run, args=([listener],))).start()
        try:
            wait_until(lambda: server.started, "serve to start")
            yield f"http://127.0.0.1:{listener.getsockname()[1]}/"
        finally:
            server.should_exit = True
            thread.join()
