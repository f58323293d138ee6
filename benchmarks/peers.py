"""What ingest is measured against.

python -m benchmarks.peers parse|wikiwho FOLDER
"""

import sys
import time
from itertools import groupby
from pathlib import Path

from lxml import etree

from wikivandal.sources.files.compression import open_decompressed


def parse(paths: list[Path]) -> None:
    """Unpack, parse and take each revision's text; keep nothing."""
    for path in paths:
        with open_decompressed(path) as reader:
            for _, element in etree.iterparse(reader, tag=("{*}revision", "{*}page"), huge_tree=True):
                element.findtext("{*}text")
                element.clear()


def wikiwho(paths: list[Path]) -> None:
    """Prints its processor seconds, without those of reading the files."""
    from benchmarks.ownership import read_revisions, run_wikiwho

    revisions = sorted(read_revisions(list(map(str, paths))), key=lambda revision: revision.page.id)
    started = time.process_time()
    for _, own in groupby(revisions, key=lambda revision: revision.page.id):
        run_wikiwho(list(own))
    print(time.process_time() - started)


if __name__ == "__main__":
    {"parse": parse, "wikiwho": wikiwho}[sys.argv[1]](sorted(Path(sys.argv[2]).iterdir()))
