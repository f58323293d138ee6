"""The one command that changes the wiki."""


def mend() -> None:
    """Delete, repair and block on the wiki. It shows the plan first, and asks."""
