"""How the English profile sorts block reasons, weighted by their counts. Lists them all, for reading.

python -m benchmarks.block_reasons REASONS.csv
"""

import re
import sys
from collections import Counter, defaultdict

from wikivandal.cli.output import printable
from wikivandal.profiles import Profiles
from wikivandal.sources.files.tabular import read_table


def main(path: str) -> None:
    causes = Profiles().for_wiki("en").blocks
    sorted_reasons: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for _, row in read_table(path, {"blocks": [], "reason": []}):
        wording = " ".join(re.sub(r"<!--.*?(-->|$)|\[\[[^]|]*\||[][]", "", row["reason"]).lower().split())
        sorted_reasons[causes.cause_of(row["reason"])][wording] += int(row["blocks"])
    total = sum(reasons.total() for reasons in sorted_reasons.values())
    for cause, reasons in sorted_reasons.items():
        print(f"== {cause}: {reasons.total():,} of {total:,} blocks, {reasons.total() / total:.1%}")
        for wording, count in reasons.most_common():
            print(count, printable(wording[:80]))


if __name__ == "__main__":
    main(sys.argv[1])
