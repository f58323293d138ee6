"""Statistics of each account's edits so far. Row n sees rows 1 to n of its account, and never a later one."""

import numpy as np
import pandas as pd

from wikivandal.records import EditorKind, editor_named


def chosen_names(pairs: pd.DataFrame) -> pd.Series:
    """Each row's user name; missing for addresses and temporary accounts, whose names nobody chose."""
    names = pairs["editor"]
    chosen = [name for name in names.unique() if editor_named(name).kind is EditorKind.ACCOUNT]
    return names.where(names.isin(chosen))


class Running:
    """Missing values are passed over. A statistic of nothing is NaN."""

    def __init__(self, pairs: pd.DataFrame) -> None:
        self._accounts = pairs["editor_id"].to_numpy()

    def sum(self, values: pd.Series) -> pd.Series:
        return values.astype(float).fillna(0).groupby(self._accounts).cumsum()

    def count(self, values: pd.Series) -> pd.Series:
        return self.sum(values.notna())

    def known_sum(self, values: pd.Series) -> pd.Series:
        return self.sum(values).where(self.count(values) > 0)

    def any(self, values: pd.Series) -> pd.Series:
        return self.sum(values) > 0

    def mean(self, values: pd.Series) -> pd.Series:
        return self.known_sum(values) / self.count(values)

    def means(self, columns: pd.DataFrame) -> pd.DataFrame:
        counts = columns.notna().groupby(self._accounts).cumsum()
        return columns.fillna(0).groupby(self._accounts).cumsum() / counts.where(counts > 0)

    def deviation(self, values: pd.Series) -> pd.Series:
        return np.sqrt((self.mean(values.astype(float) ** 2) - self.mean(values) ** 2).clip(lower=0))

    def max(self, values: pd.Series) -> pd.Series:
        return self.latest(values.astype(float).groupby(self._accounts).cummax())

    def min(self, values: pd.Series) -> pd.Series:
        return -self.max(-values.astype(float))

    def latest(self, values: pd.Series) -> pd.Series:
        return values.groupby(self._accounts).ffill()

    def first(self, values: pd.Series) -> pd.Series:
        return values.groupby(self._accounts).transform("first", skipna=False)

    def previous(self, values: pd.Series) -> pd.Series:
        return values.astype(float).groupby(self._accounts).shift()

    def distinct(self, values: pd.Series) -> pd.Series:
        return self.sum(~pd.DataFrame({"account": self._accounts, "value": values}).duplicated())
