"""noiopen in a real MediaWiki, cleaned up by MediaWiki's scripts from the lists of starters that never saw it.

python -m benchmarks.real_cleanup DATA WORK
"""

import sys
from pathlib import Path

from benchmarks.left_out import bench
from tests.overrun_wiki import clean_up


def main(data: str, work: str) -> None:
    wikis = Path(data) / "small-wikis"
    with bench(Path(work)) as tests:
        (folder := tests.folder / "mediawiki").mkdir()
        done = clean_up(tests.empty("noiopen"), wikis / "noiopen.xml.xz", wikis / "labels/noiopen.csv", folder)
    print(f"Spam pages gone: {len(done.gone & done.spam_pages)} of {len(done.spam_pages)}")
    print(f"Honest pages gone: {len(done.gone & done.honest_pages)} of {len(done.honest_pages)}")
    print(f"Spammers blocked: {len(done.blocked & done.spammers)} of {len(done.spammers)}")
    print(f"Others blocked: {len(done.blocked - done.spammers)}")
    print(f"Deleted, but still in standing_damage: {len(done.still_listed & done.gone)}")
    print(f"SpamBlacklist refuses: {done.refuses}")


if __name__ == "__main__":
    main(*sys.argv[1:])
