"""Barnstars: awards that editors put on each other's user pages."""

import re
from collections.abc import Collection

from wikivandal.history.markup import without_inert_text
from wikivandal.history.signatures import signer
from wikivandal.profiles.profile import Community, any_of

_IMAGE = re.compile(
    r"\[\[[^\[\]|:]{1,40}:([^\[\]|]{1,255})\.(?:png|svg|gif|jpe?g) {0,9}(\|[^\[\]]{0,500}|\]\])", re.IGNORECASE
)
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
    for box in _END_OF_BOX.split(without_inert_text(wikitext)):
        for image in _IMAGE.finditer(box):
            width = _WIDTH.search(image[2])
            if pattern.search(image[1].replace("_", " ")) and (not width or int(width[1]) >= _SMALLEST_AWARD_PIXELS):
                signers.add(signer(box[image.end() :], user_prefixes))
                break
    return signers
