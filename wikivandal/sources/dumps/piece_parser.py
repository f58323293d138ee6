"""Parses one piece of an export, and saves what it can of a flawed one."""

import re
from typing import NamedTuple, TypeAlias

from lxml import etree

from wikivandal.errors import InputError
from wikivandal.sources.dumps.export_xml import LONGEST_PIECE
from wikivandal.sources.dumps.xml_repair import mended

Element: TypeAlias = etree._Element

TOO_LONG = "a text is longer than the limit of 10 MB"


class Parsed(NamedTuple):
    element: Element
    was_mended: bool = False
    text_flaw: str | None = None
    """Why the element lacks its text."""


class PieceParser:
    def __init__(self) -> None:
        # A piece has no DOCTYPE, so no entity can be defined. `resolve_entities=False` would hide undefined ones.
        self._parser = etree.XMLParser(
            encoding="utf-8",
            resolve_entities="internal",  # type: ignore[arg-type]  # The stubs predate lxml 5.
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )

    def parse(self, data: bytes) -> Parsed:
        try:
            return self._whole(data)
        except InputError as flaw:
            start, end = data.find(b"<text"), data.rfind(b"</text>")
            if not 0 < start < end:
                raise
            return self._whole(data[:start] + data[end + len(b"</text>") :])._replace(text_flaw=str(flaw))

    def _whole(self, data: bytes) -> Parsed:
        if len(data) > LONGEST_PIECE:
            raise InputError(TOO_LONG)
        try:
            return Parsed(self._element(data))
        except etree.XMLSyntaxError:
            try:
                return Parsed(self._element(mended(data)), was_mended=True)
            except etree.XMLSyntaxError as error:
                raise InputError(_cause(error)) from error

    def _element(self, data: bytes) -> Element:
        element = etree.fromstring(data, self._parser)
        # Scripts that filter a dump repeat its namespace on each page.
        if element.tag[0] == "{":
            for each in element.iter():
                each.tag = each.tag.rpartition("}")[2]
        return element


def _cause(error: etree.XMLSyntaxError) -> str:
    detail = " ".join(re.sub(r",? line \d+(, column \d+$)?", "", error.msg).split())
    if "Excessive depth" in detail:
        return "elements are nested more than 256 deep"
    return TOO_LONG if re.search("huge text|text node too long|buffer size limit", detail, re.IGNORECASE) else detail
