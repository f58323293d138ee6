"""Features as the models read them. Making a data frame would take longer than scoring one edit."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd


class FeatureRows(NamedTuple):
    names: tuple[str, ...]
    values: NDArray[np.float32]
    """A column for each name."""
    texts: Mapping[str, Sequence[str]]
    """The columns that are read as n-grams."""

    @classmethod
    def of_frame(cls, frame: "pd.DataFrame", names: Sequence[str], texts: Sequence[str]) -> Self:
        return cls(
            tuple(names), frame[list(names)].to_numpy(np.float32), {name: frame[name].tolist() for name in texts}
        )

    def columns(self, names: Sequence[str]) -> NDArray[np.float32]:
        places = dict(zip(self.names, range(len(self.names)), strict=True))
        return self.values[:, [places[name] for name in names]]

    def frame(self) -> "pd.DataFrame":
        import pandas as pd

        texts = pd.DataFrame(dict(self.texts), range(len(self.values)), dtype=object)
        return pd.concat([pd.DataFrame(self.values, columns=list(self.names)), texts], axis=1)
