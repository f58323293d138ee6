"""The experiments in section 6 of the VEWS paper."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from sklearn.model_selection import StratifiedKFold

from wikivandal.errors import InputError
from wikivandal.experiments.vews_methods import COMBINATIONS, METHODS, Accounts, Rows, flag_test_accounts
from wikivandal.features import outside, vews
from wikivandal.features.accounts import FAMILIES, at_lengths
from wikivandal.features.first_edits import Account
from wikivandal.models.metrics import Labels, flag_figures
from wikivandal.models.minimums import require_labels
from wikivandal.pipeline.learn.corpus_frames import account_rows, labelled_corpus
from wikivandal.records import Classifier, Kind
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace

Results = list[dict[str, Any]]

_ALL = 500
_LENGTHS = (1, 2, 3, 5, 10, 20, _ALL)
_COMBINED_AT = 20
_LEAD_LENGTHS = (1, 2, 3, 4, 5, 7, 10, 20)
_STIKI_LEVELS = np.arange(10) / 10


class VewsExperiments:
    def __init__(self, workspace: Workspace, paths: Sequence[Path], classifier: Classifier, with_reverts: bool) -> None:
        self._workspace, self._classifier = workspace, classifier
        self._wvb = [*vews.WVB, *(vews.WVB_WITH_REVERTS if with_reverts else ())]
        self._corpus = labelled_corpus(workspace, paths)
        self._names = [account.name for account in self._corpus]
        self._labels = np.array([account.label in ("vandal", "positive") for account in self._corpus])
        require_labels(Kind.VANDAL, int(self._labels.sum()), int((~self._labels).sum()))
        self._prefixes = account_rows(workspace, self._corpus, partial(_prefixes, with_reverts), _ALL)

    def folds(self) -> Results:
        return [self._figures({"method": name}, flags) for name, flags in self._ten_fold(_ALL, METHODS).items()]

    def first_edits(self) -> Results:
        return [{"first_edits": k} | self._accuracies(self._ten_fold(k, METHODS), slice(None)) for k in _LENGTHS]

    def months(self) -> Results:
        """Each month, after training on the three before it."""
        months = self._months()
        results = self._by_months([(months[place - 3 : place], months[place]) for place in range(3, len(months))])
        return [*results, {"tested_on": "mean"} | pd.DataFrame(results)[list(METHODS)].mean().to_dict()]

    def training_size(self) -> Results:
        """The last month, after training on 1 to 12 before it."""
        *earlier, last = self._months()
        return self._by_months([(earlier[-count:], last) for count in range(1, min(12, len(earlier)) + 1)])

    def tools(self) -> Results:
        """STiki gets the threshold that suits it best, as in the paper."""
        whole = self._after(_ALL)
        rules = {f"ClueBot NG, {count} or more reverts": whole["cluebot_reverts"] >= count for count in (1, 2, 3)}
        for name, column in (("STiki's highest edit score", "stiki_max"), ("STiki's user score", "stiki_reputation")):
            best = max(_STIKI_LEVELS, key=lambda level: ((whole[column] > level) == self._labels).mean())
            rules[f"{name} over {best:g}"] = whole[column] > best
        combined = self._ten_fold(_COMBINED_AT, COMBINATIONS)
        return [
            *(self._figures({"method": name, "first_edits": _ALL}, np.array(flags)) for name, flags in rules.items()),
            *(self._figures({"method": name, "first_edits": _COMBINED_AT}, flags) for name, flags in combined.items()),
        ]

    def lead(self) -> Results:
        """After how many edits VEWS first flags a vandal, against ClueBot NG's first revert."""
        ours = np.full(len(self._labels), np.nan)
        for k in reversed(_LEAD_LENGTHS):
            flags = self._ten_fold(k, {"VEWS": METHODS["VEWS"]})["VEWS"]
            ours[flags] = self._after(k)["number"].to_numpy()[flags]
        reverted = self._prefixes[self._prefixes["cluebot_reverts"] > 0]
        theirs = reverted.groupby("editor")["number"].min().reindex(self._names).to_numpy(float)
        leads = pd.Series(theirs - ours)[self._labels].dropna()
        counts = {
            "vandals": self._labels.sum(),
            "flagged by VEWS": np.isfinite(ours[self._labels]).sum(),
            "reverted by ClueBot NG": np.isfinite(theirs[self._labels]).sum(),
            "found by both": len(leads),
            "VEWS first": (leads > 0).sum(),
            "ClueBot NG first": (leads < 0).sum(),
            "benign accounts": (~self._labels).sum(),
            "benign, flagged by VEWS at some point": np.isfinite(ours[~self._labels]).sum(),
            "benign, reverted by ClueBot NG": np.isfinite(theirs[~self._labels]).sum(),
        }
        results: Results = [{"figure": name, "value": int(value)} for name, value in counts.items()]
        return [*results, {"figure": "mean lead in edits, where both find", "value": float(leads.mean())}]

    def _after(self, first_edits: int) -> pd.DataFrame:
        rows = self._prefixes[self._prefixes["number"] <= first_edits]
        return rows.drop_duplicates("editor", keep="last").set_index("editor").loc[self._names]

    def _run(
        self, first_edits: int, methods: Mapping[str, Sequence[str]], splits: Iterable[tuple[Rows, Rows]]
    ) -> list[dict[str, Labels]]:
        rows = self._after(first_edits)
        blocks = {name: rows[list(outside.SIGNALS[name])].to_numpy() for name in ("cluebot", "stiki")}
        matrices, _ = vews.transition_matrices(rows["states"].tolist())
        accounts = Accounts(self._labels, {"wvb": rows[self._wvb].to_numpy(), **blocks}, matrices)
        return list(fan_out(self._workspace, partial(flag_test_accounts, accounts, self._classifier, methods), splits))

    def _ten_fold(self, first_edits: int, methods: Mapping[str, Sequence[str]]) -> dict[str, Labels]:
        splits = list(StratifiedKFold(10, shuffle=True, random_state=0).split(self._labels, self._labels))
        order = np.argsort(np.concatenate([test for _, test in splits]))
        folds = self._run(first_edits, methods, splits)
        return {method: np.concatenate([fold[method] for fold in folds])[order] for method in methods}

    def _months(self) -> list[str]:
        if len(months := sorted({account.month for account in self._corpus})) < 4:
            raise InputError("This experiment needs a corpus of four months or more.")
        return months

    def _by_months(self, plans: list[tuple[list[str], str]]) -> Results:
        months = np.array([account.month for account in self._corpus])
        splits = [(np.flatnonzero(np.isin(months, known)), np.flatnonzero(months == new)) for known, new in plans]
        return [
            {"tested_on": month, "training_months": len(known)} | self._accuracies(flags, test)
            for (known, month), (_, test), flags in zip(plans, splits, self._run(_ALL, METHODS, splits), strict=True)
        ]

    def _accuracies(self, flags: dict[str, Labels], rows: Rows | slice) -> dict[str, Any]:
        return {method: float((each == self._labels[rows]).mean()) for method, each in flags.items()}

    def _figures(self, heading: dict[str, Any], flags: Labels) -> dict[str, Any]:
        return heading | {"accuracy": float((flags == self._labels).mean())} | flag_figures(self._labels, flags)


def _prefixes(with_reverts: bool, accounts: list[Account]) -> pd.DataFrame:
    stages = []
    for account in accounts:
        reverted = [number for number, edit in enumerate(account.edits, 1) if edit.by_cluebot]
        stages += at_lengths(account, [*_LENGTHS, *_LEAD_LENGTHS, *reverted, len(account.pairs)])
    families = [FAMILIES["wvb"], FAMILIES["outside"]]
    values = [[value for family in families for value in family.values(each)] for each in stages]
    return pd.DataFrame(values, columns=[name for family in families for name in family.features], dtype="f4").assign(
        editor=[each.editor.name for each in stages],
        number=[len(each.pairs) for each in stages],
        states=[" ".join([pair.state(with_reverts) for pair in each.pairs]) for each in stages],
    )
