"""Finds vandals, spammers and vandal edits on any MediaWiki."""

__version__ = "0.2.0"
