"""Tells telephone numbers from the other numbers in a text, with no knowledge of the wiki's country."""

import re
import string
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from wikivandal.history.disguises import Found, classes
from wikivandal.history.phone_cues import cue_distance

# These two bound the work on a text that is all numbers.
_MOST_RUNS = 300
_MOST_GROUPS = 60
_DIGIT_NAMES = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_SPELT = {name: str(digit) for digit, name in enumerate(_DIGIT_NAMES)} | {"oh": "0"}
_ZEROS, _ONES = "Oo\u041e\u043e\u039f\u03bf", "Il\u0406"
_AS_DIGITS = str.maketrans(dict.fromkeys(_ZEROS, "0") | dict.fromkeys(_ONES, "1"))

_SHAPES = classes("s", a=string.ascii_letters + "\n|", o="OoIl", d=string.digits)
_MANY_DIGITS = re.compile(rb"d(?:[so]{0,5}+d){6,}+")
_NAME_LETTERS = "".join(_SPELT)
_SPELLING_SHAPES = classes("a", n=f"{_NAME_LETTERS}{_NAME_LETTERS.upper()}{string.digits} -,.")
_LONG_SPELLING = b"n" * 24

_LOOK_ALIKE = f"[{_ZEROS}{_ONES}]"
_GROUP = rf"(?:{_LOOK_ALIKE}{{0,2}}+[0-9]++)++(?:{_LOOK_ALIKE}{{1,3}}+(?![^\W\d_]))?"
_GAP = r"(?![,;] | / )(?:[^\w\n|]|_){1,5}+"
_RUN = re.compile(
    rf"(?:(?<!\w)[Il](?:[^\w\s|]{{1,3}}| (?=8))|(?<![A-Za-z])|(?=[0-9])){_GROUP}(?:{_GAP}(?!24[/x*]7){_GROUP})*+"
)
_ALL_HOURS = re.compile(r"24 ?[/*] ?7\W+(?=[0-9])")
_GROUPS = re.compile(r"[^\W_]+")
_WORD = f"(?:{'|'.join(_SPELT)}|[0-9])"
_SPELT_DIGIT = re.compile(_WORD, re.IGNORECASE | re.ASCII)
_SPELT_RUN = re.compile(rf"\b{_WORD}(?:[ ,.-]{{0,3}}+{_WORD}){{6,14}}\b", re.IGNORECASE | re.ASCII)
_OPENING = re.compile(r"(?:(?<![0-9+])\(?\+[ (-]{0,2}|\()\Z")
_PLAIN = re.compile(r"\(?\+?[0-9 ()./\xa0\u2010-\u2013-]+")

_OTHER_NUMBER_BEFORE = re.compile(
    r"(?:\b(?:is[bs]n(?:-1[03])?|doi|oclc|pmid|imei|serial|version|build|id|rp|usd|eur|rs)\W{0,3}"
    r"|(?<!\$)[$€£¥₹] ?|\b0x)\Z"
)
_UNIT_AFTER = re.compile(r" ?(?:[%€$°元円원]|(?:[kmg]?(?:hz|b)|bytes|bps|baud|[mn]s|km|usd|euros?|руб\w*)\b)")
_OTHER_NUMBER = re.compile(
    r"(?:(?:19|20)\d\d([-./])\d\d?\1\d\d?|\d\d?([-./])\d\d?\2(?:19|20)\d\d)(?:\D.*)?"  # dates
    r"|(?:1[5-9]|20)\d\d(?:\D+(?:1[5-9]|20)\d\d)+|(?:19|20)\d\d[01]\d[0-3]\d(?:\D?\d{4,6})?"  # years, time stamps
    r"|\d{1,3}(?:\.\d{1,3}){3}(?:[^.\d].*)?|[1-9]\d{0,2}(?:[.,]\d{3})+(?:[.,]\d\d)?"  # IP addresses, amounts
    r"|(?:[1-9]\d*|0)[.,]\d+(?:[^.\d]+\d+\.\d+)*|.*\d:\d.*|97[89](?:\D?\d){10}"  # decimals, times, ISBNs
)
_TOLL_FREE = re.compile(r"1?8(00|33|44|55|66|77|88)[0-9]{7}")
_AMERICAN_GROUPS = ([3, 3, 4], [1, 3, 3, 4])
# Two digits or more in each group, and one kind of gap after the area's code.
_TRUNK = re.compile(r"0[1-9]\d{0,3}(?:\) ?| ?/ ?|[ .-])\d{2,8}(?:([ .-])\d{2,6}(?:\1\d{2,4}){0,2})?|0[1-9]\d{8,9}")
_OTHER_NATIONAL = re.compile(
    r"8[ -]\(?[3489]\d\d\)?[ -]\d{3}-\d\d-\d\d|[48]00-\d{3}-\d{4}"  # Russia, China
    r"|[1-9]\d\) ?9?\d{4}-\d{4}|\d(?:([ .])\d)(?:\1\d){7,10}"  # Brazil, one by one
)
_THREES = re.compile(r"[2-9]\d\d([ -])\d{3}\1(?!000)\d{3,4}")
_PROSE_BEFORE = re.compile(r"(?:\A|\n|[^\x00-\x7f]|(?:[^\W\d]|[,.!?:}]) |[^\W\d]:)\(?\Z")
_PROSE_AFTER = re.compile(r"[.,!?]?(?:\Z|\n|[^\x00-\x7f]| (?![0-9|=]))")
_WORDS_BEFORE = re.compile(r"[^\W\d_]{2}[,.!?]? (?:[^\W\d_]+ ?)?[:,.!?] \Z")
_AMOUNT_BEFORE = re.compile(r"(?i:popula|total|size|area|budget|revenue|count|amount)\w*\W*\Z")
_SENTENCE_END = re.compile(r"[.!]?(?:\Z|\n)|[.!] ")
_HAN = re.compile("[\u4e00-\u9fff]")


def read_phones(text: str, skeleton: bytes) -> Iterator[Found]:
    if " dot " in text:
        text, skeleton = text.replace(" dot ", " ~~~ "), skeleton.replace(b" dot ", b" ~~~ ")
    read_to = 0
    for digits in islice(_MANY_DIGITS.finditer(skeleton.translate(_SHAPES)), _MOST_RUNS):
        for run in _RUN.finditer(text, max(read_to, digits.start() - 4), min(digits.end() + 4, digits.start() + 2000)):
            if run.end() - run.start() >= 7:
                read_to = run.end()
                yield from _in_run(text, *run.span())
    shapes, end = skeleton.translate(_SPELLING_SHAPES) + b"a", 0
    while (start := shapes.find(_LONG_SPELLING, end)) >= 0:
        end = shapes.find(b"a", start)
        if not skeleton[start:end].strip(b"0123456789 -,."):
            continue
        for run in _SPELT_RUN.finditer(text, start, end + 1):
            words = _SPELT_DIGIT.findall(run[0].lower())
            number = "".join(_SPELT.get(word, word) for word in words)
            is_cued = _TOLL_FREE.fullmatch(number) or cue_distance(text, *run.span()) is not None
            if is_cued and any(word in _SPELT for word in words):
                yield Found("phone", _national(number), "disguised", *run.span())


@lru_cache(maxsize=4096)
def international(digits: str, must_be_in_use: bool = False) -> str | None:
    """E.164, from digits that begin with a country's code."""
    import phonenumbers

    try:
        number = phonenumbers.parse(f"+{digits}")
    except phonenumbers.NumberParseException:
        return None
    if phonenumbers.is_possible_number_with_reason(number) != phonenumbers.ValidationResult.IS_POSSIBLE:
        return None
    if must_be_in_use and not phonenumbers.is_valid_number(number):
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def _in_run(text: str, start: int, end: int) -> Iterator[Found]:
    if hours := _ALL_HOURS.match(text, start, end):
        start = hours.end()
    before = text[max(0, start - 16) : start].lower()
    if end - start < 40 and "+" not in before[-3:] and _OTHER_NUMBER.fullmatch(text, start, end):
        return
    if _OTHER_NUMBER_BEFORE.search(before) or _UNIT_AFTER.match(text[end : end + 8].lower()):
        return
    groups = list(islice(_GROUPS.finditer(text, start, end), _MOST_GROUPS))
    # Too few digits for a number, so spare the search for cues.
    if sum(len(group[0]) for group in groups) < 7:
        return
    cue = cue_distance(text, start, end)
    is_glued = bool(re.search(r"[a-z0-9][-_./]?\Z", before) or re.match(r"[-_]?[A-Za-z]", text[end : end + 2]))
    if len(groups) < _MOST_GROUPS and (whole := _phone(text, groups, cue, is_glued)):
        yield whole
        return
    # Adverts repeat their number, or let it run into other numbers.
    first = 0
    while first < len(groups) and len(groups) > 1:
        size = _leading_number(text, groups[first : first + 11], cue is not None)
        if size and (part := _phone(text, groups[first : first + size], cue, is_glued=False)):
            yield part
            first += size
        else:
            first += 1


def _leading_number(text: str, groups: list[re.Match[str]], is_cued: bool) -> int:
    """How many of these groups make a number that stands out among others."""
    start = groups[0].start()
    has_plus = text[start - 1 : start] == "+"
    if not (has_plus or groups[0][0][0] in "18Il"):
        return 0
    digits = ""
    for size, group in enumerate(groups, 1):
        digits += group[0].translate(_AS_DIGITS)
        if len(digits) > 13:
            break
        if len(digits) >= 10:
            if _TOLL_FREE.fullmatch(digits) and (is_cued or " " not in text[start : group.end()]):
                return size
            if has_plus and international(digits, not is_cued):
                return size
    return 0


def _phone(text: str, groups: list[re.Match[str]], cue: int | None, is_glued: bool) -> Found | None:
    start, end = groups[0].start(), groups[-1].end()
    digits = "".join([group[0] for group in groups]).translate(_AS_DIGITS)
    if not 7 <= len(digits) <= 15 or len(set(digits)) < 3:
        return None
    body, sizes = text[start:end], [len(group[0]) for group in groups]
    opening = found[0] if (found := _OPENING.search(text, max(0, start - 4), start)) else ""
    if "+" not in opening and ")" not in body:
        opening = ""
    value = None
    if "+" in opening:
        if cue is not None or (len(digits) >= 10 and not is_glued and not re.search(r"[,:]|^\d+\.\d+( |$)", body)):
            value = international(digits, cue is None and len(groups) == 1)
    elif _OTHER_NUMBER.fullmatch(body):
        return None
    elif cue is not None:
        if (cue <= 3 or (len(digits) >= 10 and not is_glued) or _TOLL_FREE.fullmatch(digits)) and "=" not in body:
            # A Chinese mobile number also has eleven digits, of which the first is a one.
            is_chinese = sizes in ([11], [3, 4, 4]) and _HAN.search(text, max(0, start - 12), end + 3)
            value = digits if is_chinese else _national(digits)
    elif is_glued or "," in body:
        return None
    elif _stands_alone(text, start, end, digits):
        value = _national(digits)
    elif sizes in _AMERICAN_GROUPS:
        is_in_a_table = not opening and all(gap.isspace() for gap in _GROUPS.split(body) if gap)
        if (number := _national(digits)) != digits and (not is_in_a_table or _TOLL_FREE.fullmatch(digits)):
            value = number
    elif opening and re.fullmatch(r"0[1-9]\d{0,3}\) ?\d{3,4}[ -]?\d{3,4}", body):
        value = digits
    is_plain = _PLAIN.fullmatch(opening + body) and sizes.count(1) < 4
    return Found("phone", value, "plain" if is_plain else "disguised", start - len(opening), end) if value else None


def _stands_alone(text: str, start: int, end: int, digits: str) -> bool:
    """Whether shape and place make this a telephone number, with no word to say so."""
    before, body = text[max(0, start - 40) : start], text[start:end].translate(_AS_DIGITS)
    if len(digits) < 9 or not (_PROSE_BEFORE.search(before) and _PROSE_AFTER.match(text, end)):
        return False
    if digits.startswith("00"):
        # Bytes in a dump come in pairs.
        return len(digits) >= 12 and body[2].isdigit() and international(digits[2:]) is not None
    if digits in "01234567890123" or digits in "9876543210":
        return False
    if _TRUNK.fullmatch(body):
        # Only France writes pairs throughout, five of them; a dump has no sentence around it.
        if not re.search(r"\d{3}", body):
            return len(digits) == 10 and bool(re.search(r"[^\W\d_]{3}.* \Z", before))
        return len(digits) <= 12 and (not body.isdigit() or bool(re.search(r"[^\W\d_]", before)))
    if _OTHER_NATIONAL.fullmatch(body):
        return len(body) < 2 * len(digits) - 1 or (len(set(digits)) > 4 and bool(_WORDS_BEFORE.search(before)))
    # An amount is grouped alike, but follows a word with no pause.
    is_set_off = _WORDS_BEFORE.search(before) and _SENTENCE_END.match(text, end)
    return bool(_THREES.fullmatch(body) and is_set_off and not _AMOUNT_BEFORE.search(before))


def _national(digits: str) -> str:
    """Goes by the digits alone, so that spacing changes nothing."""
    if digits.startswith("00"):
        return international(digits[2:]) or digits
    local = digits.removeprefix("1")
    if len(local) == 10 and (local.startswith("555") or international(f"1{local[:3]}2345678", True)):
        return f"+1{local}"
    return (len(digits) > 11 and digits[0] != "0" and international(digits, True)) or digits
