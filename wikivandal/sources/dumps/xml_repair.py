"""Turns an XML file's bytes into UTF-8, and replaces the characters that XML forbids."""

import codecs
import re
from collections.abc import Iterator

_DECLARED_ENCODING = re.compile(rb"<\?xml[^>]*?\sencoding\s*=\s*[\"']([\w.-]+)", re.ASCII)
_RAW_SURROGATES = re.compile(rb"(?:\xed[\xa0-\xbf][\x80-\xbf])+")
_REFERENCES = re.compile(r"(?:&#(?:x[0-9a-fA-F]{1,12}|[0-9]{1,12});)+")
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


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


def as_utf8(chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    return chunks if encoding == "utf-8" else (text.encode() for text in codecs.iterdecode(chunks, encoding, "replace"))


def mended(data: bytes) -> bytes:
    """Each stray byte, control character and lone surrogate becomes U+FFFD, whether it is raw or a reference."""
    data = _RAW_SURROGATES.sub(lambda run: _paired(run[0].decode("utf-8", "surrogatepass")).encode(), data)
    return _REFERENCES.sub(_mended_references, _FORBIDDEN.sub("\ufffd", data.decode(errors="replace"))).encode()


def _mended_references(run: re.Match[str]) -> str:
    numbers = (int(digits, 16 if is_hex else 10) for is_hex, digits in re.findall(r"#(x?)(\w+);", run[0]))
    text = _paired("".join(chr(number if number <= 0x10FFFF else 0) for number in numbers))
    return "".join(f"&#{ord(character)};" for character in _FORBIDDEN.sub("\ufffd", text))


def _paired(text: str) -> str:
    """Two surrogates that form a pair are a real character, and are kept."""
    return text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
