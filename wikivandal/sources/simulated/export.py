"""Writes simulated histories and blocks in the formats that real ones come in."""

import csv
import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from xml.sax.saxutils import escape

from wikivandal.records import Block, EditorKind, editor_named

_NAMESPACES = {
    -2: "Media", -1: "Special", 0: "", 1: "Talk", 2: "User", 3: "User talk", 4: "Project", 5: "Project talk",
    6: "File", 7: "File talk", 8: "MediaWiki", 9: "MediaWiki talk", 10: "Template", 11: "Template talk",
    12: "Help", 13: "Help talk", 14: "Category", 15: "Category talk",
}  # fmt: skip
_NAMESPACE_KEYS = {name: key for key, name in _NAMESPACES.items()}
_TIME_FORMAT = "%Y-%m-%dT%H:%M:%SZ"

_HEAD = """\
<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11" xml:lang="en">
  <siteinfo>
    <sitename>Simulated wiki</sitename>
    <dbname>simulatedwiki</dbname>
    <base>https://simulated.invalid/wiki/Main_Page</base>
    <generator>wikivandal</generator>
    <case>first-letter</case>
    <namespaces>
"""


@dataclass(frozen=True, slots=True)
class Edit:
    id: int
    saved_at: datetime
    editor: str
    comment: str
    text: str
    is_minor: bool


def write_dump(path: Path, histories: Mapping[str, Sequence[Edit]]) -> None:
    user_ids: dict[str, int] = {}
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(_HEAD)
        for key, name in _NAMESPACES.items():
            file.write(f'      <namespace key="{key}" case="first-letter">{name}</namespace>\n')
        file.write("    </namespaces>\n  </siteinfo>\n")
        for page_id, (title, history) in enumerate(histories.items(), start=1):
            namespace = _NAMESPACE_KEYS.get(title.partition(":")[0], 0)
            file.write(f"  <page>\n    <title>{escape(title)}</title>\n")
            file.write(f"    <ns>{namespace}</ns>\n    <id>{page_id}</id>\n")
            for parent, edit in zip([None, *history], history, strict=False):
                file.write(_revision(edit, parent, _contributor(edit.editor, user_ids)))
            file.write("  </page>\n")
        file.write("</mediawiki>\n")


def write_block_log(path: Path, blocks: Iterable[Block]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(["log_id", "timestamp", "action", "target", "indefinite", "reason"])
        for log_id, block in enumerate(blocks, start=1):
            time = block.logged_at.strftime(_TIME_FORMAT)
            table.writerow([log_id, time, block.action, block.target.name, block.is_indefinite, block.reason])


def _contributor(name: str, user_ids: dict[str, int]) -> str:
    if editor_named(name).kind is EditorKind.IP:
        return f"<ip>{name}</ip>"
    return f"<username>{escape(name)}</username><id>{user_ids.setdefault(name, len(user_ids) + 1)}</id>"


def _revision(edit: Edit, parent: Edit | None, contributor: str) -> str:
    text = edit.text.encode()
    sha1 = _base36(hashlib.sha1(text, usedforsecurity=False).digest())
    elements = [
        f"<id>{edit.id}</id>",
        f"<parentid>{parent.id}</parentid>" if parent else "",
        f"<timestamp>{edit.saved_at.strftime(_TIME_FORMAT)}</timestamp>",
        f"<contributor>{contributor}</contributor>",
        "<minor />" if edit.is_minor else "",
        f"<comment>{escape(edit.comment)}</comment>" if edit.comment else "",
        f"<origin>{edit.id}</origin>",
        "<model>wikitext</model>",
        "<format>text/x-wiki</format>",
        f'<text bytes="{len(text)}" sha1="{sha1}" xml:space="preserve">{escape(edit.text)}</text>',
        f"<sha1>{sha1}</sha1>",
    ]
    return "    <revision>\n" + "".join(f"      {element}\n" for element in elements if element) + "    </revision>\n"


def _base36(digest: bytes) -> str:
    number, digits = int.from_bytes(digest), ""
    while number:
        number, digit = divmod(number, 36)
        digits = "0123456789abcdefghijklmnopqrstuvwxyz"[digit] + digits
    return digits.rjust(31, "0")
