"""Failures that a user can act on. Commands print them as one message, without a traceback."""


class WikivandalError(Exception):
    """The message names the cause and, where there is one, the way out."""


class InputError(WikivandalError):
    """A file or a wiki gave something that cannot be read."""


class UsageError(WikivandalError):
    """A flag or a setting is wrong."""


class NothingToDoError(WikivandalError):
    """The step cannot run yet, through nobody's fault. A DAG skips it, and so says the record of runs."""
