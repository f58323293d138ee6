"""A real MediaWiki with a dump in it, and a bot password that may mend it."""

import shutil
from contextlib import contextmanager

import requests

from tests.mediawiki import MediaWiki
from tests.overrun_wiki import RESERVED, SETTINGS
from wikivandal.records import EditorKind, editor_named

GRANTS = "basic,highvolume,editpage,createeditmovepage,delete,rollback,blockusers,editinterface"
SECRET = "0123456789abcdefghijklmnopqrstuv"
LOGIN = {"WIKIVANDAL_MEND_USER": "Admin@mender", "WIKIVANDAL_MEND_PASSWORD": SECRET}
_ALL = {"format": "json", "formatversion": 2, "action": "query"}


class MendableWiki(MediaWiki):
    def __init__(self, folder, dump, editors, settings=""):
        super().__init__(folder)
        # Everyone here edits from one IP address, which an autoblock would otherwise find.
        self.configure(SETTINGS + "$wgMainCacheType = CACHE_NONE; $wgPutIPinRC = false;" + settings)
        if "AbuseFilter" in settings:
            self.script("update.php", "--quick")
        names = {each.name for each in map(editor_named, editors) if each.kind is EditorKind.ACCOUNT}
        self.create_accounts(sorted(names - set(RESERVED)))
        self.script("importDump.php", "--no-updates", dump)
        self.script("createBotPassword.php", "--appid", "mender", "--grants", GRANTS, "Admin", SECRET)

    def query(self, **parameters):
        token = {}
        while True:
            reply = requests.get(self.url, _ALL | parameters | token).json()
            yield reply.get("query", {})
            if not (token := reply.get("continue")):
                return

    def texts(self):
        namespaces = next(self.query(meta="siteinfo", siprop="namespaces"))["namespaces"]
        latest = {"generator": "allpages", "gaplimit": 50, "prop": "revisions", "rvprop": "content", "rvslots": "main"}
        return {
            page["title"]: page["revisions"][0]["slots"]["main"]["content"]
            for number in namespaces
            if int(number) >= 0
            for reply in self.query(gapnamespace=number, **latest)
            for page in reply.get("pages", [])
            if "revisions" in page
        }

    def blocks(self):
        replies = self.query(list="blocks", bkprop="user|expiry|reason|flags|restrictions", bklimit=500)
        return {each["user"]: each for reply in replies for each in reply["blocks"] if "user" in each}

    def history(self, title):
        [page] = next(self.query(titles=title, prop="revisions", rvprop="ids|user|comment|tags", rvlimit=500))["pages"]
        return page.get("revisions", [])

    def log(self, kind):
        return [each for reply in self.query(list="logevents", letype=kind, lelimit=500) for each in reply["logevents"]]

    @contextmanager
    def left_as_found(self):
        files = list(self.folder.glob("*.sqlite"))
        for file in files:
            shutil.copy(file, file.with_suffix(".kept"))
        try:
            yield self
        finally:
            self._sessions.clear()
            for file in files:
                file.with_suffix(".kept").replace(file)
