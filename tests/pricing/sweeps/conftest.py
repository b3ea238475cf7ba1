"""Seeded inputs up to 40 years, 40% rates and 100% volatility, against independent methods.

``pytest -m slow -rP`` prints the worst errors, which docs/methods quotes.
"""

import numpy as np
import pytest


class Draw:
    def __init__(self):
        self.random = np.random.default_rng(14)

    def between(self, low, high):
        """One draw in ten is at an end of the range."""
        share = np.clip(self.random.uniform(-0.055, 1.055), 0, 1)
        return float(low + (high - low) * share)

    def scale(self, low, high):
        return float(np.exp(self.between(np.log(low), np.log(high))))

    def choice(self, *choices):
        return choices[self.random.integers(len(choices))]

    def years(self):
        return self.choice(self.scale(0.25, 40), self.between(10, 40))

    def rate(self, low=0.0):
        return self.choice(self.between(low, 0.12), self.between(low, 0.4))

    def volatility(self):
        return self.choice(self.scale(0.05, 1), self.between(0.05, 1))

    def market(self, lowest_rate=0.0):
        """Years, rate, volatility and payout."""
        return self.years(), self.rate(lowest_rate), self.volatility(), self.rate(lowest_rate)


class Errors:
    """The worst error under each name, with the case that gave it."""

    def __init__(self):
        self.worst = {}

    def add(self, name, found, exact, unit, case):
        assert not hasattr(found, "reason"), (case, found.reason)
        gaps = np.subtract(found, np.asarray(exact, dtype=float)) / np.asarray(unit, dtype=float)
        error = float(np.max(abs(gaps)))
        assert np.isfinite(error), (name, case)
        if error >= self.worst.get(name, (0,))[0]:
            self.worst[name] = error, case

    def within(self, **bounds):
        print(
            *(f"{name}: {error:.2g} at {case}" for name, (error, case) in self.worst.items()),
            sep="\n",
        )
        assert self.worst.keys() == bounds.keys()
        assert not {name: worst for name, worst in self.worst.items() if worst[0] > bounds[name]}


@pytest.fixture
def draw():
    return Draw()


@pytest.fixture
def errors():
    return Errors()
