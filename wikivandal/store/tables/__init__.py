"""Every table, by subject. They are private: analysts read the views in `analytics`."""

from wikivandal.store.tables import (
    accounts,
    classification,
    derived,
    features,
    loaded,
    network,
    operations,
    review,
    scoring,
    states,
)
from wikivandal.store.tables.base import metadata

__all__ = [
    "accounts",
    "classification",
    "derived",
    "features",
    "loaded",
    "metadata",
    "network",
    "operations",
    "review",
    "scoring",
    "states",
]
