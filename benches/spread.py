"""How the benchmarks show a figure that was measured with several seeds."""

from collections.abc import Sequence
from statistics import mean, stdev

SEEDS = [1, 2, 3]


def mean_and_spread(values: Sequence[float], form: str = ".1f") -> str:
    """Such as "12.3 ± 0.4". The spread is the standard deviation, so one value has none."""
    spread = f" ± {stdev(values):{form.lstrip('+')}}" if len(values) > 1 else ""
    return f"{mean(values):{form}}{spread}"
