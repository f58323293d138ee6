"""Every table, by subject. They are private: analysts read the views in `analytics`."""

from wikivandal.store.tables import classification, derived, loaded, operations
from wikivandal.store.tables.base import metadata

__all__ = ["classification", "derived", "loaded", "metadata", "operations"]
