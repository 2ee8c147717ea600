"""Audit the auditor: false alarms, detection and attribution on generated papers.

./run python benchmarks/auditor.py [PAPERS_OF_EACH_KIND] [FIRST_SEED]
"""

import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from tqdm import tqdm

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from support.generated_papers import ERRORS
from support.trials import trial

from lifeaudit.present.text import aligned

KINDS = ["none", "none, no data", *ERRORS]


def one(seed):
    with tempfile.TemporaryDirectory() as folder:
        return trial(seed, KINDS[seed % len(KINDS)], Path(folder))


def line(name, trials):
    visible = [t for t in trials if t.is_visible]
    alarms = sum(len(t.false_alarms) for t in trials)
    found = sum(t.is_flagged for t in visible), sum(t.has_right_cause for t in visible)
    return [name, len(trials), sum(t.correct_numbers for t in trials), alarms, len(visible), *found]


def main(each=50, first=10_000):
    seeds = range(first, first + each * len(KINDS))
    with ProcessPoolExecutor() as pool:
        trials = list(tqdm(pool.map(one, seeds), total=len(seeds), disable=None))
    rows = [line(kind, [t for t in trials if t.error == kind]) for kind in KINDS]
    header = [
        "planted",
        "papers",
        "correct numbers",
        "false alarms",
        "beyond near",
        "flagged",
        "right cause",
    ]
    print(aligned(header, [*rows, line("all", trials)]))
    for seed, t in zip(seeds, trials, strict=True):
        if t.false_alarms or (t.is_visible and not t.has_right_cause):
            what = "false alarm" if t.false_alarms else "wrong cause" if t.is_flagged else "missed"
            print(f"seed {seed}, {t.error}: {what}", *t.false_alarms[:1])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
