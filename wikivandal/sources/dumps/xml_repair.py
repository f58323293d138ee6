"""Turns an XML file's bytes into UTF-8 without the NULs and lone surrogates that XML forbids."""

import codecs
import re
from collections.abc import Iterable, Iterator

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*?\sencoding\s*=\s*[\"']([\w.-]+)", re.ASCII)
_REPLACEMENT = "\ufffd".encode()
# Each pattern opens with a literal, which lets `re` skip through clean text.
_RAW_SURROGATES = re.compile(rb"\xed[\xa0-\xbf][\x80-\xbf](?:\xed[\xa0-\xbf][\x80-\xbf])*")
_SUSPECT_NUMBER = rb"(?:x?0+|x0*[dD][89a-fA-F][0-9a-fA-F]{2}|0*5[5-7][0-9]{3});"
_SUSPECT_REFERENCES = re.compile(rb"&#%b(?:&#%b)*" % (_SUSPECT_NUMBER, _SUSPECT_NUMBER))
_MOST_HOPS = 300
_LONGEST_WORD = 1 << 20


def xml_encoding(head: bytes) -> str:
    """What the first bytes mark or declare. The name may be one that Python does not know."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, b"<\0")):
        return "utf-16-le"
    if head.startswith((codecs.BOM_UTF16_BE, b"\0<")):
        return "utf-16-be"
    declared = _DECLARED_ENCODING.match(head)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return "utf-8"


def repaired(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    if encoding != "utf-8":
        chunks = (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))
    held = b""
    for chunk in chunks:
        # Cut between words, so that no character or reference is split.
        cut = max(chunk.rfind(b">"), chunk.rfind(b" "), chunk.rfind(b"\n")) + 1
        if cut or len(held) > _LONGEST_WORD:
            yield _repair(held + chunk[:cut])
            held = chunk[cut:]
        else:
            held += chunk
    yield _repair(held)


def _repair(data: bytes) -> bytes:
    if b"\0" in data:
        data = data.replace(b"\0", _REPLACEMENT)
    if _may_hold(data, _RAW_SURROGATES, b"\xed", 0):
        data = _RAW_SURROGATES.sub(lambda run: _mend(run[0].decode("utf-8", "surrogatepass")), data)
    if _may_hold(data, _SUSPECT_REFERENCES, b"#", 1):
        data = _SUSPECT_REFERENCES.sub(_mend_references, data)
    return data


def _may_hold(data: bytes, pattern: re.Pattern[bytes], rare_byte: bytes, offset: int) -> bool:
    """Hops from one rare byte of the pattern to the next. A search would take a quarter of the time of a parse."""
    place = -1
    for _ in range(_MOST_HOPS):
        if (place := data.find(rare_byte, place + 1)) < 0:
            return False
        if pattern.match(data, place - offset):
            break
    return True


def _mend_references(run: re.Match[bytes]) -> bytes:
    numbers = re.findall(rb"#(x?)0*(\w+);", run[0])
    return _mend("".join(chr(int(digits, 16 if is_hex else 10) or 0xFFFD) for is_hex, digits in numbers))


def _mend(text: str) -> bytes:
    """Two surrogates that form a pair are a real character, and are kept."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace").encode()
