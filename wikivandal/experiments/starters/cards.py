"""Each starter's figures on the wikis left out of it, as a page beside the models."""

from collections.abc import Iterator, Mapping

import pandas as pd

from wikivandal.experiments.starters.leave_out import ALL, Fitted
from wikivandal.experiments.starters.wikis import WIKIS
from wikivandal.models.metrics import ranking_figures

_START = """# Figures of the starter models

`make starters` writes this page. Each row is from a model that never saw that wiki.
[The cards](README.md) give the data and the blind spots."""


def figures_page(sections: Mapping[str, Mapping[str, Fitted]]) -> str:
    """Each section has a model, and then any that it is compared with."""
    parts = [_START]
    for heading, fitted in sections.items():
        parts += [f"## {heading}", "\n".join(_table(fitted))]
    return "\n\n".join(parts) + "\n"


def _table(fitted: Mapping[str, Fitted]) -> Iterator[str]:
    first = next(iter(fitted.values()))
    yield f"It flags from a score of {first.models[ALL].threshold:.2f}.\n"
    yield "| Wiki | Bad, flagged | Good, flagged | " + " | ".join(f"ROC-AUC: {name}" for name in fitted) + " |"
    yield "|---" * (3 + len(fitted)) + "|"
    for wiki in WIKIS:
        if len(rows := first.tested[first.tested["wiki"] == wiki]):
            counts = [_count(rows.loc[rows["label"] == label, "is_flagged"]) for label in (True, False)]
            areas = [_area(each.tested[each.tested["wiki"] == wiki]) for each in fitted.values()]
            yield f"| {' | '.join([wiki, *counts, *areas])} |"


def _count(flags: pd.Series) -> str:
    return f"{flags.sum():,} of {len(flags):,}"


def _area(rows: pd.DataFrame) -> str:
    area = ranking_figures(rows["label"].to_numpy(bool), rows["score"].to_numpy())["roc_auc"]
    return "" if area is None else f"{area:.3f}"
