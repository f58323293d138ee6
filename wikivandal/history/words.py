"""What counts as a word."""

import re

# Thai, Lao, Tibetan, Burmese, Khmer, kana and Han put no spaces between words: each character is one.
UNSPACED = "\u0e00-\u109f\u1780-\u17ff\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
# Listed rather than taken from \W, which would cut Indic and Arabic words at every vowel sign.
_WIDE_SEPARATORS = (
    r"\x80-\xa9\xab-\xb1\xb6\xb7\xbb\xbf\xd7\xf7"
    "\u060c\u061b\u061f\u06d4\u0964\u0965\u2000-\u200b\u200e-\u206f\u2190-\u2bff"
    "\u3000-\u303f\uff01-\uff0f\uff1a-\uff20"
)
_WORD = re.compile(f"[^ {_WIDE_SEPARATORS}{UNSPACED}]+|[{UNSPACED}]")
_SEPARATOR = re.compile(f"[{_WIDE_SEPARATORS}]")
# Where none of these occurs, str.split finds the same words several times faster. It would split at U+1680.
_NEEDS_PATTERN = re.compile(f"[{UNSPACED}\u1680]")
_FEW = 8
_ASCII = bytes(range(128))
_ASCII_TO_WORDS = bytes(code if code > 127 or chr(code).isalnum() else 32 for code in range(256)).lower()


def split_words(line: bytes) -> list[str]:
    """Lower-case words. Punctuation and markup belong to nobody."""
    if line.isascii():
        return line.translate(_ASCII_TO_WORDS).decode().split()
    # In a Latin script few characters are wide, and only they need the slow checks.
    wide = line.translate(None, _ASCII).decode(errors="replace")
    if wide != (lower := wide.lower()):
        line = line.decode(errors="replace").lower().encode()
    text = line.translate(_ASCII_TO_WORDS).decode(errors="replace")
    separators = set(_SEPARATOR.findall(lower))
    if len(separators) > _FEW or _NEEDS_PATTERN.search(wide):
        return _WORD.findall(text)
    for separator in separators:
        text = text.replace(separator, " ")
    return text.split()
