"""Reads the addresses of cryptocurrency wallets, and tells them from hashes and keys."""

import re
import string
from collections.abc import Iterator
from functools import reduce
from hashlib import sha256

from wikivandal.history.disguises import Found, classes

_ALPHANUMERIC = classes(" ", a=string.ascii_letters + string.digits)
_SHORTEST_WALLET = b"a" * 20
_BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"
_BECH32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"
_BITCOIN_OR_TRON = re.compile(f"[13T][{_BASE58}]{{25,34}}")
_SEGWIT = re.compile(f"bc1[{_BECH32}]{{39,59}}")
_ETHEREUM = re.compile("0x(?!0{8})[0-9a-f]{40}")
_MONERO = re.compile(f"[48][1-9ABC][{_BASE58}]{{93}}")
# A mistyped or shortened address still shows what the writer is after.
_ROUGH_SEGWIT = re.compile("bc1[qp][a-z0-9]{16,70}")
_ROUGH_ADDRESS = re.compile(r"0x(?!0{8})[0-9a-fA-F]{18,40}|[13T](?=.*[0-9])(?=.*[a-z])(?=.*[A-Z])\w{19,34}")
_COIN = re.compile(r"(?<![A-Za-z])(?:BTC|ETH|(?i:usdt|trc-?20|erc-?20|bitcoin|ethereum|wallet))(?![A-Za-z])")


def read_wallets(text: str, bones: bytes) -> Iterator[Found]:
    shapes, end = bones.translate(_ALPHANUMERIC) + b" ", 0
    while (start := shapes.find(_SHORTEST_WALLET, end)) >= 0:
        end = shapes.find(b" ", start)
        word = text[start:end]
        lower = word.lower()
        if _ETHEREUM.fullmatch(lower) or (_SEGWIT.fullmatch(lower) and _has_bech32_checksum(lower)):
            yield Found("wallet", lower, "plain", start, end)
        elif (_BITCOIN_OR_TRON.fullmatch(word) and _has_base58_checksum(word)) or (
            _MONERO.fullmatch(word) and word not in (lower, word.upper())
        ):
            yield Found("wallet", word, "plain", start, end)
        elif _ROUGH_SEGWIT.fullmatch(word) or (
            _ROUGH_ADDRESS.fullmatch(word) and _COIN.search(text, max(0, start - 40), end + 40)
        ):
            yield Found("wallet", lower if word.startswith("0x") else word, "plain", start, end)


def _has_base58_checksum(address: str) -> bool:
    raw = reduce(lambda number, digit: number * 58 + _BASE58.index(digit), address, 0).to_bytes(26)[1:]
    return sha256(sha256(raw[:-4]).digest()).digest()[:4] == raw[-4:]


def _has_bech32_checksum(address: str) -> bool:
    """By BIP 173 and BIP 350. The first five values stand for "bc"."""
    check = 1
    for value in (3, 3, 0, 2, 3, *map(_BECH32.index, address[3:])):
        top, check = check >> 25, (check & 0x1FFFFFF) << 5 ^ value
        for bit, generator in enumerate((0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3)):
            check ^= generator * (top >> bit & 1)
    return check in (1, 0x2BC830A3)
