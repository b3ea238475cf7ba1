"""Slow, plain sums over a pool's defaults, which share no method with ``realoptions.pool``."""

import itertools
import math

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import binom

from realoptions import pool


def factor_rule(chances, correlation, points):
    """The midpoint rule, with each row's default chance at each point."""
    if correlation == 0:
        return np.ones(1), np.array([chances])
    # Even steps over the factor, and as many again where some loan's chance is changing fast.
    scores, root, rest = ndtri(chances), math.sqrt(correlation), math.sqrt(1 - correlation)
    if correlation > 0.95:
        turns = (np.linspace(-8, 8, points)[:, None] * rest - np.unique(scores)) / root
        edges = np.union1d(np.linspace(-7.5, 7.5, points), turns.clip(-7.5, 7.5))
        factors, weights = (edges[1:] + edges[:-1]) / 2, np.diff(ndtr(edges))
    else:
        factors = np.linspace(-7.5, 7.5, points)
        weights = np.exp(-(factors**2) / 2) / np.exp(-(factors**2) / 2).sum()
    return weights, ndtr((scores + root * factors[:, None]) / rest)


class Listed:
    """Every outcome of all rows but the last, with the last row's binomial in closed form."""

    def __init__(self, amounts, chances, copies, correlation, points):
        self.weights, given = factor_rule(np.array(chances, float), correlation, points)
        counts = np.array(list(itertools.product(*(range(c + 1) for c in copies[:-1]))), int)
        self.losses = counts @ np.array(amounts[:-1], float)
        self.chances = np.ones((len(self.weights), len(counts)))
        for row, count in enumerate(copies[:-1]):
            own = binom.pmf(np.arange(count + 1), count, given[:, [row]].clip(1e-200))
            self.chances *= own[:, counts[:, row]]
        self.amount, self.count, self.chance = amounts[-1], copies[-1], given[:, [-1]]

    def within(self, loss):
        most = np.floor((loss - self.losses) / self.amount + 1e-9)
        return self.weights @ (self.chances * binom.cdf(most, self.count, self.chance)).sum(axis=1)

    def excess(self, loss):
        room = loss - self.losses
        most, n, p = np.floor(room / self.amount), self.count, self.chance
        over = self.amount * n * p * binom.sf(most - 1, n - 1, p) - room * binom.sf(most, n, p)
        return self.weights @ (self.chances * over).sum(axis=1)


class Convolved:
    """Loans of whole amounts, added one at a time."""

    def __init__(self, amounts, chances, correlation, points):
        self.chances = np.zeros(sum(amounts) + 1)
        for weight, given in zip(*factor_rule(np.array(chances), correlation, points), strict=True):
            law, end = np.zeros(len(self.chances)), 1
            law[0] = weight
            for amount, chance in zip(amounts, given, strict=True):
                moved = law[:end] * chance
                law[:end] -= moved
                law[amount : amount + end] += moved
                end += amount
            self.chances += law

    def within(self, loss):
        return self.chances[: max(math.floor(loss + 1e-9) + 1, 0)].sum()

    def excess(self, loss):
        return self.chances @ np.maximum(np.arange(len(self.chances)) - loss, 0)


def quantile_error(oracle, found, level):
    """The least of a ladder of relative errors that brackets the true quantile."""
    for error in (1e-8, 1e-4, 2e-4, 3e-4, 5e-4, 7e-4, 1e-3, 2e-3, 1e-2):
        too_high = found and oracle.within(found * (1 - error)) > level + 1e-9
        if not too_high and oracle.within(found * (1 + error)) >= level - 1e-9:
            return error
    return math.inf


def payout_error(oracle, found, attach, detach, size):
    """Relative, but against a millionth of the pool where the payout is less than that."""
    exact = oracle.excess(attach * size) - oracle.excess(detach * size)
    return abs(found - exact) / max(exact, 1e-6 * size)


CORRELATIONS = (0, 1e-6, 0.003, 0.03, 0.15, 0.4, 0.7, 0.9, 0.99, 0.9999)


def random_pool(kind, seed):
    """Amounts, chances, copies and correlation, with an oracle for them."""
    random = np.random.default_rng(seed)
    correlation = random.choice(CORRELATIONS)

    def chances(rows):
        return np.minimum(10 ** random.uniform(-3, -0.1) * random.uniform(0.5, 2, rows), 0.98)

    if kind in ("unlike", "several"):
        rows = int(random.choice([17, 24, 40, 80, 150] if kind == "unlike" else [4, 6, 9]))
        copies = np.ones(rows, int) if kind == "unlike" else random.choice([1, 7, 20, 60], rows)
        correlation = min(correlation, 0.9)
        sizes = np.sort(random.lognormal(0, random.choice([0.01, 0.5, 1.5, 3]), rows))
        amounts, odds = np.ceil(sizes / (sizes @ copies) * 40_000).astype(int), chances(rows)
        odds = random.uniform(0, 1, rows) if seed % 7 == 0 else odds
        loans = np.repeat(amounts, copies), np.repeat(odds, copies)
        oracle = Convolved(*loans, correlation, int(41 + 400 * correlation))
        # The jitter hides the common unit, as real balances do.
        return amounts * random.uniform(1, 1 + 1e-9, rows), odds, copies, correlation, oracle
    many = int(random.choice([300, 3000, 50_000, 1_000_000]))
    few = {"like": [], "whales": [1] * int(random.integers(1, 4)), "groups": [25]}[kind]
    amounts = [*(many * 10 ** random.uniform(-3.5, 1.5, len(few)) / sum(few)), 1.0]
    copies, odds = [*few, many], chances(len(few) + 1)
    points = int(1500 + 12 * math.sqrt(many * min(correlation / (1 - correlation), 10)))
    return amounts, odds, copies, correlation, Listed(amounts, odds, copies, correlation, points)


def worst_errors(kind, seed):
    """The errors of a quantile and of a guarantee on one random pool."""
    amounts, odds, copies, correlation, oracle = random_pool(kind, seed)
    random = np.random.default_rng([seed, 1])
    level = random.choice([0.05, 0.5, 0.9, 0.95, 0.99, 0.999, 0.99999])
    size = np.sum(np.multiply(amounts, copies))
    mean = pool.expected_loss(amounts, odds, 1, copies) / size
    attach = min(mean * random.choice([0, 0, 0.5, 1, 1.5, 3]), 0.9)
    detach = min(attach + random.choice([0.1 * mean, mean, 0.1, 1]), 1)
    loss = pool.loss_at(amounts, odds, 1, correlation, level, copies)
    payout = pool.guarantee(amounts, odds, 1, correlation, attach, detach, 1, copies)
    return quantile_error(oracle, loss, level), payout_error(oracle, payout, attach, detach, size)
