"""Spam's hosts and contacts as rules for the extensions SpamBlacklist and AbuseFilter."""

import json
import re
import unicodedata
from collections.abc import Iterable
from urllib.parse import quote

import phonenumbers

from wikivandal.hosts import as_punycode

# A filter may be 65,535 bytes long.
_MOST_CONTACTS = 500
# A shorter number could occur by chance, once all that stands between its digits is ignored.
_FEWEST_DIGITS = 8
_ORNATE_DIGITS = (*range(0x2460, 0x2500), *range(0x2776, 0x2794), *range(0x1D7CE, 0x1D800))


def blacklist_entry(host: str) -> str:
    """The usual \\b would also match my-example.com and example.com.au."""
    if host.isascii():
        return rf"(?<=[/.]){re.escape(host)}(?![\w-]|\.\w)"
    # MediaWiki percent-encodes a link before the blacklist sees it. The same host can also be written in Punycode.
    spellings = f"{re.escape(as_punycode(host))}|{''.join(map(_encoded_in_either_case, host))}"
    return rf"(?<=[/.])(?:{spellings})(?![\w%-]|\.[\w%])"


def abuse_filter(contacts: Iterable[str]) -> str | None:
    """For Special:AbuseFilter/import. It refuses an edit that brings in one of the numbers or handles."""
    newest = [each.split(":", 1) for each in contacts][:_MOST_CONTACTS]
    numbers = {digits for kind, value in newest if kind == "phone" and len(digits := _digits(value)) >= _FEWEST_DIGITS}
    handles = {_handle_pattern(value.partition(":")[2]) for kind, value in newest if kind == "handle"}
    tests = []
    if numbers:
        listed = ", ".join(f'"{each}"' for each in sorted(numbers))
        tests.append(f"ccnorm_contains_any(rmspecials(rmwhitespace(ccnorm({_with_plain_digits('{}')}))), {listed})")
    if handles:
        tests.append(f'{{}} irlike "(?:{"|".join(sorted(handles))})(?![a-z0-9_])"')
    if not tests:
        return None
    brought_in = "\n    | ".join(f"({each.format('new')} & !({each.format('old')}))" for each in tests)
    rules = (
        'new := string(added_lines) + (page_id == 0 ? " " + page_prefixedtitle : "");\n'
        "old := string(removed_lines);\n"
        f'action == "edit" & !contains_any(user_groups, "sysop", "bot") & (\n    {brought_in}\n)'
    )
    actions = {"disallow": ["abusefilter-disallowed"]}
    # AbuseFilter wants exactly these keys, in this order.
    data = {"rules": rules, "name": "Contacts from confirmed spam", "comments": "Written by wikivandal."}
    state = {"group": "default", "actions": actions, "enabled": True, "deleted": False, "hidden": True, "global": False}
    return json.dumps({"data": data | state, "actions": actions})


def _with_plain_digits(expression: str) -> str:
    """AbuseFilter's ccnorm does not know the circled and mathematical digits that telephone spam is written in."""
    ornate = [each for each in map(chr, _ORNATE_DIGITS) if each.isdigit()]
    for digit in range(10):
        alike = "".join(each for each in ornate if unicodedata.digit(each) == digit)
        expression = f'str_replace_regexp({expression}, "[{alike}]", "{digit}")'
    return expression


def _encoded_in_either_case(character: str) -> str:
    if character.isascii():
        return re.escape(character)
    capital = character.upper()
    is_cased = capital != character and capital.lower() == character
    return f"(?:{quote(character)}|{quote(capital)})" if is_cased else quote(character)


def _digits(number: str) -> str:
    """Without the country's code, which spammers often leave out."""
    digits = re.sub(r"[^0-9]", "", number)
    codes = (digits[:size] for size in (1, 2, 3) if number.startswith("+"))
    code = next((each for each in codes if int(each) in phonenumbers.COUNTRY_CODE_TO_REGION_CODE), "")
    return national if len(national := digits[len(code) :]) >= _FEWEST_DIGITS else digits


def _handle_pattern(name: str) -> str:
    # No character of the name can end the filter's string, or mean anything in its pattern.
    spelt = re.sub(r"[^a-z0-9_]", "[^a-z0-9 ]", name.lower())
    # A name of letters alone may be an ordinary word.
    return f"(?:@|[.]me/){spelt}" if name.isalpha() else f"(?<![a-z0-9_]){spelt}"
