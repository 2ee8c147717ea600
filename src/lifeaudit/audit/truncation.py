"""Whether a table cuts its numbers off, where it should round them."""

from collections.abc import Iterable

from lifeaudit.papers.printed import Interval, Printed

LEAST_TRUNCATED = 3


def is_truncated(pairs: Iterable[tuple[Printed, Interval]]) -> bool:
    """Of the numbers that are one last digit off, at least three are too small in size, and they
    outnumber four to one those that are too large, which noise would make as common."""
    too_small = too_large = 0
    for printed, right in pairs:
        if 0 < printed.interval().gap(right) <= printed.step / 2:
            is_cut = not printed.interval(truncated=True).gap(right)
            too_small, too_large = too_small + is_cut, too_large + (not is_cut)
    return too_small >= max(LEAST_TRUNCATED, 4 * too_large)
