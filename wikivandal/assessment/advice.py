"""An assessment, as whoever asks about one change is told it."""

from typing import NamedTuple

from wikivandal.assessment.assess import Assessment
from wikivandal.features.edits import Reading

_DOMAINS_SHOWN = 3


class Advice(NamedTuple):
    spam: float
    """That the author is a spammer, with this change counted."""
    vandalism: float
    """The edit model's score: that the change does damage of any kind."""
    verdict: str
    """On the author."""
    reasons: list[str]


def advise(reading: Reading, found: Assessment) -> Advice:
    """A patroller's decision on the author outranks the verdict, as it does everywhere."""
    decision, (_, content) = found.author.rulings.decision, reading
    reasons = [f"a patroller decided: {decision}"] if decision else []
    reasons.append(reading.measured.deed)
    if content.domains:
        more = len(content.domains) - _DOMAINS_SHOWN
        reasons.append(f"links to {', '.join(content.domains[:_DOMAINS_SHOWN])}" + f" and {more} more" * (more > 0))
    if given := [each for each in content.contacts[:_DOMAINS_SHOWN] if each not in content.domains]:
        reasons.append(f"gives {', '.join(each.partition(':')[2] or each for each in given)}")
    if content.hiding:
        reasons.append(f"hides it: {content.hiding}")
    spam = float(decision == "spammer") if decision else found.verdict.spam_probability
    reasons += [*found.verdict.reasons, f"edit score {found.edit.value:.2f}: {found.edit.reasons}"]
    return Advice(spam, round(found.edit.value, 6), decision or found.verdict.verdict, reasons)
