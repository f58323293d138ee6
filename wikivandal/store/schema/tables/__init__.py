"""Every table, by subject. They are private: analysts read the views in `analytics`."""

from wikivandal.store.schema.tables import (
    accounts,
    classification,
    derived,
    features,
    gate,
    loaded,
    mending,
    network,
    operations,
    review,
    scoring,
    states,
)
from wikivandal.store.schema.tables.base import metadata

__all__ = [
    "accounts",
    "classification",
    "derived",
    "features",
    "gate",
    "loaded",
    "mending",
    "metadata",
    "network",
    "operations",
    "review",
    "scoring",
    "states",
]
