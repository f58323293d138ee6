"""The thresholds, groups and patterns that the rules share. A file in sql/ reads one as `:policy_NAME`."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

Action = Literal["pass", "tag", "challenge", "refuse"]
ACTIONS: tuple[Action, ...] = get_args(Action)
"""The gate's answers, from the mildest."""


class GateLevel(NamedTuple):
    """The gate gives this answer from either score on. None means that the score alone is never enough."""

    action: Action
    spam: float | None
    vandalism: float | None


@dataclass(frozen=True)
class Policy:
    plain_groups: tuple[str, ...] = ("autoconfirmed", "emailconfirmed", "temp")
    """The wiki gives these to everyone. Any other user group shows that someone trusts the account."""
    bot_name: str = r"bot(?!\w)"
    """Matched in any letter case, by Python and by PostgreSQL."""

    regular_edits: int = 10
    regular_days: int = 1
    """A regular has at least so many edits, over so long."""
    substantial_bytes: int = 40
    works_seen: int = 3
    works_unseen: int = 10
    unseen_days: int = 30
    """And either so many substantial edits that another contributor let stand, or more that stood for so long."""
    customary_links: int = 20
    """A link is half customary on a page where regulars have let those of so many other newcomers stand."""
    most_customary_links: int = 3
    """In one edit."""
    long_list_links: int = 60
    """With so many, a page's lists count half as an invitation to add one more."""
    settled_days: int = 7
    """Nothing is labelled good until the history goes on for so long after it."""
    conviction_days: int = 30
    """A block is about an edit if it comes within so long after it."""
    one_purpose_edits: int = 3
    """An IP address with more edits may be shared by several people."""

    flag_from: float = 0.5
    benign_below: float = 0.02
    """Of the probability that an editor is a spammer or a vandal."""

    campaign_seed: float = 0.1
    spam_like: float = 0.4
    spam_like_without_links: float = 0.5
    spam_like_in_a_campaign: float = 0.05
    surely_spam: float = 0.9
    """Of the spam score. The last is needed to doubt a regular, or whoever last edited a page of unknown past."""

    ordinary_edit: float = 0.15
    doubted_edit: float = 0.3
    blatant_advert: float = 0.8
    blatant_edit: float = 0.9
    """Of an edit's score. No trust hides a blatant edit. With a link or a contact, it takes less to be blatant."""
    adverts_to_turn: int = 2
    edits_before_a_turn: int = 5
    edits_to_recover: int = 20
    """An account has turned if blatant adverts on so many pages follow its ordinary edits, until so many more do."""
    explained_from: float = 0.02
    """Nobody looks at a stored score below this, so no reasons are worked out for it."""

    sandbox_gravity: float = 0.1
    talk_gravity: float = 0.7
    """How much an edit's score counts there: tests belong in a sandbox, and chat on a talk page."""
    address_years: int = 5
    """After so long in silence, an IP address has probably passed to someone else."""

    gate_levels: tuple[GateLevel, ...] = (
        GateLevel("refuse", spam=0.995, vandalism=None),
        GateLevel("challenge", spam=0.7, vandalism=0.95),
        GateLevel("tag", spam=0.2, vandalism=0.8),
    )
    """The first that a change reaches decides. docs/contributor/accuracy.md says how they were chosen."""
    gate_decisions: tuple[tuple[str, Action], ...] = (("spammer", "refuse"), ("vandal", "refuse"), ("benign", "pass"))
    """A patroller's decision on the editor outranks the scores."""
    refusal_hours: int = 24
    """For so long, a refusal counts against its editor's further tries."""
    gate_days: int = 30
    """The gate keeps its checks for so long, and holds confirmed spam against an IP address."""


POLICY = Policy()
