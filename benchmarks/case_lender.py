"""Pools against plain simulation, dated choices against QuantLib, and each call's time limit."""

from collections.abc import Callable, Iterator

import numpy as np
import QuantLib as ql
from scipy.special import ndtri

from benchmarks.measure import Result, peak_memory, race
from ro_udfs import RO_BERMUDAN, RO_GUARANTEE, RO_LOSSSHARE, RO_PAYGO, RO_POOLLOSS, RO_WALKAWAY

LOSS_SHARE, CORRELATION, CAP = 0.6, 0.15, 0.1
SIMULATED_YEARS = 100_000
TOLERANCE = 1e-3


def _loans(count: int) -> tuple[np.ndarray, np.ndarray]:
    random = np.random.default_rng(count)
    return random.lognormal(7, 0.7, count), random.uniform(0.02, 0.2, count)


def _simulated(amounts: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """The first-loss payout in each simulated year."""
    random, scores, losses = np.random.default_rng(0), ndtri(chances), []
    for factor in np.split(random.standard_normal((SIMULATED_YEARS, 1)), 100):
        own = random.standard_normal((len(factor), len(amounts)), dtype=np.float32)
        limit = (scores - CORRELATION**0.5 * factor) / (1 - CORRELATION) ** 0.5
        losses.append((own < limit) @ amounts)
    return np.minimum(LOSS_SHARE * np.concatenate(losses), CAP * amounts.sum())


def _against_simulation() -> Result:
    loans = _loans(200)

    def ours() -> float:
        return RO_GUARANTEE(*loans, LOSS_SHARE, CORRELATION, 0, CAP)

    paid = _simulated(*loans)
    noise, gap = paid.std() / SIMULATED_YEARS**0.5 / paid.mean(), abs(ours() / paid.mean() - 1)
    return Result(
        "A first-loss guarantee on 200 unlike loans",
        f"numpy simulation, {SIMULATED_YEARS:,} years",
        *race(ours, lambda: _simulated(*loans), rounds=3),
        limit=1 / 2,
        error=f"{gap:.1e} apart; the peer's standard error is {noise:.1e}",
        accurate=bool(gap < 4 * noise),
    )


def _against_quantlib() -> Result:
    today, days = ql.Date(1, 1, 2025), 73 * np.arange(1, 26)
    ql.Settings.instance().evaluationDate = today
    count = ql.Actual365Fixed()
    process = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(100)),
        *(ql.YieldTermStructureHandle(ql.FlatForward(today, r, count)) for r in (0.02, 0.06)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.3, count)),
    )
    dates = ql.BermudanExercise([today + int(day) for day in days])
    option = ql.VanillaOption(ql.PlainVanillaPayoff(ql.Option.Put, 100), dates)

    def theirs(mesh: int = 200) -> float:
        option.setPricingEngine(ql.FdBlackScholesVanillaEngine(process, mesh, mesh))
        return option.NPV()

    def ours() -> float:
        return RO_BERMUDAN("put", 100, 100, days / 365, 0.06, 0.3, 0.02)

    exact = theirs(4000)
    error, peer_error = abs(ours() / exact - 1), abs(theirs() / exact - 1)
    return Result(
        "A five-year Bermudan put with 25 dates",
        "QuantLib finite differences, 200 × 200",
        *race(ours, theirs),
        limit=None,  # the peer is far less exact at this mesh, so there is no fair target
        error=f"{error:.1e} (peer {peer_error:.1e}), relative",
        accurate=error < TOLERANCE,
    )


def _calls() -> Iterator[tuple[str, float, Callable[[], object]]]:
    pools = {f"{count:,} unlike loans": (*_loans(count), 1) for count in (24, 200, 2000, 100_000)}
    for name, (amounts, chances, copies) in (
        {"a million like loans": (1, 0.1, 10**6)} | pools
    ).items():
        limit = 2.0 if np.size(amounts) >= 100_000 else 0.2
        pool = amounts, chances, LOSS_SHARE, CORRELATION
        yield (
            f"RO_POOLLOSS at 99%, {name}",
            limit,
            lambda p=pool, c=copies: RO_POOLLOSS(*p, 0.99, c),
        )
        yield (
            f"RO_GUARANTEE, {name}",
            limit,
            lambda p=pool, c=copies: RO_GUARANTEE(*p, 0, CAP, 1, c),
        )
    months = np.arange(1, 481) / 12
    yield "RO_LOSSSHARE", 0.2, lambda: RO_LOSSSHARE(10000, 8000, 2, 0.3, 0.6)
    yield "RO_PAYGO, 40 years", 0.2, lambda: RO_PAYGO(160, 0.2, 14600, 0.8, 0.2, 30)
    yield (
        "RO_WALKAWAY's receipts, 480 months",
        0.2,
        lambda: RO_WALKAWAY(6000, 400, 480, 40, 0.2, 0.3, 0, 12, "receipts"),
    )
    yield (
        "RO_BERMUDAN's triggers, 480 months",
        0.2,
        lambda: RO_BERMUDAN("put", 100, 100, months, 0.06, 0.3, 0.02, "triggers"),
    )


def run() -> Iterator[Result]:
    yield _against_simulation()
    yield _against_quantlib()
    for name, limit, call in _calls():
        answered = not hasattr(call(), "reason")
        [seconds] = race(call, rounds=3)
        peak = peak_memory(call) if limit > 1 else None
        yield Result(name, "its time limit", seconds, limit, 1.0, accurate=answered, peak=peak)
