"""Debian's real MediaWiki, on SQLite and PHP's own web server, on loopback."""

import os
import shutil
import signal
import socket
import struct
import subprocess
import time
import zlib
from contextlib import contextmanager
from pathlib import Path

import requests

from tests.shared_data import unavailable

PACKAGE = Path("/usr/share/mediawiki")
PASSWORD = "a long test password"

_SETTINGS = """
$wgPingback = $wgUseInstantCommons = $wgEnableEmail = $wgUseRCPatrol = false;
$wgJobRunRate = 0;
$wgRateLimits = [];
$wgMiserMode = true;
$wgCacheDirectory = '{folder}/cache';
$wgTmpDirectory = '{folder}';
$wgDBerrorLog = '{folder}/errors.log';
$wgDebugLogGroups = [];
$wgPasswordDefault = 'B';
$wgGroupPermissions['sysop']['deleterevision'] = true;
// Small replies make every kind of query continue.
$wgAPIMaxResultSize = 12000;
$wgGroupPermissions['*']['read'] = !file_exists('{folder}/private');
$wgHooks['getUserPermissionsErrors'][] = function ($title, $user, $action, &$result) {{
    $result = 'badaccess-group0';
    return $action !== 'read' || $title->getText() !== 'Restricted';
}};
"""

_CREATE_ACCOUNTS = """<?php
require '{package}/maintenance/Maintenance.php';
class CreateAccounts extends Maintenance {{
    public function execute() {{
        foreach (explode('|', getenv('NAMES')) as $name) {{
            User::createNew($name)->changeAuthenticationData(
                ['username' => $name, 'password' => '{password}', 'retype' => '{password}']
            );
        }}
    }}
}}
$maintClass = CreateAccounts::class;
require RUN_MAINTENANCE_IF_MAIN;
"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def picture(number):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header, pixels = struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0), zlib.compress(bytes([0, number]))
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"IDAT", pixels) + chunk(b"IEND", b"")


class MediaWiki:
    def __init__(self, folder, *install_options):
        if not PACKAGE.is_dir() or not shutil.which("php"):
            unavailable("needs MediaWiki: apt-get install mediawiki php-cli php-sqlite3")
        self.folder, self.port = folder, free_port()
        self.url = f"http://127.0.0.1:{self.port}/w/api.php"
        self._sessions = {}
        self._variables = dict(os.environ)
        self.script(
            "install.php",
            *install_options,
            *("--dbtype", "sqlite", "--dbpath", folder, "--confpath", folder, "--scriptpath", "/w"),
            *("--server", f"http://127.0.0.1:{self.port}", "--pass", PASSWORD, "Wikipedia", "Admin"),
        )
        self.configure(_SETTINGS.format(folder=folder))
        self._variables["MW_CONFIG_FILE"] = str(folder / "LocalSettings.php")
        (folder / "www").mkdir()
        (folder / "www/w").symlink_to(PACKAGE)

    def configure(self, php):
        with (self.folder / "LocalSettings.php").open("a") as settings:
            settings.write(php)

    def script(self, name, *arguments, **variables):
        command = ["php", PACKAGE / "maintenance" / name, *arguments]
        done = subprocess.run(command, env=self._variables | variables, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def create_accounts(self, names):
        script = self.folder / "create_accounts.php"
        script.write_text(_CREATE_ACCOUNTS.format(package=PACKAGE, password=PASSWORD))
        self.script(script, NAMES="|".join(names))

    def dump(self, path, *options):
        path.write_text(self.script("dumpBackup.php", "--quiet", *(options or ["--full"])), encoding="utf-8")
        return path

    @contextmanager
    def serving(self):
        with (self.folder / "server.log").open("w") as log:
            server = subprocess.Popen(
                ["php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{self.port}", "-t", self.folder / "www"],
                env=self._variables | {"PHP_CLI_SERVER_WORKERS": "4"},
                stdout=log,
                stderr=log,
                start_new_session=True,
            )
        try:
            wait_until(lambda: is_listening(self.port), "MediaWiki to listen")
            yield self
        finally:
            os.killpg(server.pid, signal.SIGKILL)
            server.wait()

    @contextmanager
    def private(self):
        (self.folder / "private").touch()
        try:
            yield
        finally:
            (self.folder / "private").unlink()

    def session(self, user):
        if user not in self._sessions:
            self._sessions[user] = requests.Session()
            token = self._token(user, "login")
            login = self._post(user, action="login", lgname=user, lgpassword=PASSWORD, lgtoken=token)
            assert login["login"]["result"] == "Success", login
        return self._sessions[user]

    def act(self, user, action, token_type="csrf", /, **parameters):
        self.session(user)
        return self._post(user, action=action, token=self._token(user, token_type), **parameters)[action]

    def _token(self, user, kind):
        return self._post(user, action="query", meta="tokens", type=kind)["query"]["tokens"][f"{kind}token"]

    def _post(self, session, /, **parameters):
        reply = self._sessions[session].post(self.url, {"format": "json", "formatversion": 2, **parameters}).json()
        assert "error" not in reply, reply
        return reply


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(condition, what, seconds=120, every=0.1):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(every)
    return result
