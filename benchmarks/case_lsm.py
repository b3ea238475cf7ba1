"""Longstaff and Schwartz's first put, against QuantLib's simulation at the same standard error."""

from collections.abc import Iterator

import QuantLib as ql

from benchmarks.measure import Result, peak_memory, race
from benchmarks.quantlib_put import AmericanPut
from ro_udfs import RO_ABANDON, RO_LSM

SPOT, STRIKE, YEARS, RATE, VOLATILITY, DATES = 36.0, 40.0, 1, 0.06, 0.2, 50
PUBLISHED = 4.478  # their Table 1, by finite differences
PATHS = 10_000


def _ours(paths: int) -> list[float]:
    return RO_LSM("put", SPOT, STRIKE, YEARS, RATE, VOLATILITY, 0, DATES, paths, 0, "both")[0]


def _quantlib(pairs: int, control: bool) -> tuple[float, float]:
    put = AmericanPut(STRIKE, YEARS)
    put.option.setPricingEngine(
        ql.MCAmericanEngine(
            put.process,
            "pseudorandom",
            timeSteps=DATES,
            antitheticVariate=True,
            controlVariate=control,
            requiredSamples=pairs,
            seed=1,
        )
    )
    return put.value(SPOT, RATE, VOLATILITY, 0.0), put.option.errorEstimate()


def run() -> Iterator[Result]:
    value, error = _ours(PATHS)
    # A trial run picks the peer's better variance reduction, and the paths that match our error.
    trial = 20_000
    trial_error, control = min((_quantlib(trial, control)[1], control) for control in (False, True))
    pairs = round(trial * (trial_error / error) ** 2)
    peers: list[tuple[float, float]] = []
    ours, theirs, larger = race(
        lambda: _ours(PATHS),
        lambda: peers.append(_quantlib(pairs, control)),
        lambda: _ours(10 * PATHS),
        rounds=3,
    )
    peer_value, peer_error = peers[0]
    yield Result(
        f"RO_LSM, {DATES} dates",
        "QuantLib MCAmericanEngine, equal standard error",
        ours,
        theirs,
        limit=1 / 10,
        error=f"{value - PUBLISHED:+.4f} ± {error:.4f} "
        f"(peer {peer_value - PUBLISHED:+.4f} ± {peer_error:.4f})",
        accurate=abs(value - PUBLISHED) < 3 * error,
        peak=peak_memory(lambda: _ours(PATHS)),
    )
    yield Result(
        f"RO_LSM, {10 * PATHS:,} paths",
        f"ten times our time for {PATHS:,}",
        larger,
        10 * ours,
        limit=1.25,
        peak=peak_memory(lambda: _ours(10 * PATHS)),
    )
    yield _longest()


def _longest() -> Result:
    """The slowest kind of default call: 40 years, with most paths near exercise on most dates."""
    option = 100.0, 100.0, 40, 0.08, 0.3, 0.1
    [seconds] = race(lambda: RO_LSM("put", *option), rounds=3)
    [[value, error]] = RO_LSM("put", *option, show="both")
    gap = value - RO_ABANDON(*option)
    return Result(
        f"RO_LSM, 40 years, {40 * DATES:,} dates",
        "a wait of half a second",
        seconds,
        0.5,
        limit=1,
        error=f"{gap:+.3f} ± {error:.3f} from RO_ABANDON",
        accurate=abs(gap) < 3 * error,
        peak=peak_memory(lambda: RO_LSM("put", *option)),
    )
