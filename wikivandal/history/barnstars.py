"""Barnstars: awards that editors put on each other's user pages."""

import re
from collections.abc import Collection

import mwparserfromhell

from wikivandal.history.signatures import signer
from wikivandal.profiles.profile import Community, any_of

_IMAGE = re.compile(r"[^:]+:(.+)\.(png|svg|gif|jpe?g)\s*", re.IGNORECASE)
_WIDTH = re.compile(r"(\d{1,5})px")
_END_OF_BOX = re.compile(r"^(==|\|\})", re.MULTILINE)
# Smaller pictures decorate signatures, user boxes and newsletters.
_SMALLEST_AWARD_PIXELS = 50


def award_signers(wikitext: str, customs: Community, user_prefixes: Collection[str]) -> set[str | None]:
    """Who signed the awards in it; None stands for an unsigned one. An award is known by its picture."""
    pattern = any_of(customs.award_images)
    if not pattern.search(wikitext.replace("_", " ")):
        return set()
    signers = set()
    for box in _END_OF_BOX.split(wikitext):
        for link in mwparserfromhell.parse(box, skip_style_tags=True).ifilter_wikilinks():
            image = _IMAGE.fullmatch(str(link.title).replace("_", " "))
            width = _WIDTH.search(str(link.text or ""))
            if image and pattern.search(image[1]) and (not width or int(width[1]) >= _SMALLEST_AWARD_PIXELS):
                signers.add(signer(box.partition(str(link))[2], user_prefixes))
                break
    return signers
