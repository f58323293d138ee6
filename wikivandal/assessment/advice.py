"""An assessment, as whoever asks about one change is told it."""

from typing import NamedTuple

from wikivandal.assessment.assess import Assessment
from wikivandal.features.edits import Reading
from wikivandal.policy import POLICY

_POINTERS_SHOWN = 3
_DECIDED = {
    "spammer": "A patroller confirmed this as spam.",
    "vandal": "A patroller confirmed this as vandalism.",
    "benign": "A patroller found this harmless.",
}


class Advice(NamedTuple):
    spam: float
    """That the author is a spammer, with this change counted."""
    vandalism: float
    """The edit model's score: that the change does damage of any kind."""
    verdict: str
    """On the author."""
    reasons: list[str]
    figures: list[str]


def advise(reading: Reading, found: Assessment) -> Advice:
    """A patroller's decision on the author outranks the verdict, as it does everywhere."""
    decision, verdict = found.author.rulings.decision, found.verdict
    grounds = verdict.grounds
    if verdict.verdict not in ("spammer", "vandal") and found.edit.value >= POLICY.doubted_edit:
        is_advert = bool(reading.content.pointers)
        grounds = [f"The edit looks like {'advertising{targets}{hidden}' if is_advert else 'vandalism{deed}'}."]
    reasons = [_DECIDED[decision]] if decision else [_filled(each, reading) for each in grounds]
    figures = [*verdict.reasons, f"edit score {found.edit.value:.2f}: {found.edit.reasons}"]
    spam = float(decision == "spammer") if decision else verdict.spam_probability
    return Advice(spam, round(found.edit.value, 6), decision or verdict.verdict, reasons, figures)


def _filled(ground: str, reading: Reading) -> str:
    pointers = [each.partition(":")[2] or each for each in reading.content.pointers]
    more = len(pointers) - _POINTERS_SHOWN
    targets = ", ".join(pointers[:_POINTERS_SHOWN]) + f" and {more} more" * (more > 0)
    return ground.format(
        targets=targets and f" for {targets}",
        hidden=", hidden from readers" * bool(reading.content.hiding),
        shared="",
        deed=f": it {reading.measured.deed}",
    )
