"""Fits made-up data for many common models, from no start and from poor ones.

`python -m tests.fitting.trials [ROUNDS [NAME...]]` counts how often the fit reaches the minimum
that scipy finds from the true parameters. A wrong answer is one that is reported as a success.
"""

import sys
from collections import Counter

import numpy as np
from scipy.optimize import least_squares
from scipy.special import erf

from hpbasic.fitting.interface import fit

# The right side, the range of x, the count of rows, and the true parameters.
MODELS = {
    "saturation": ("a*(1-exp(-b*x))", (1, 12), 7, {"a": 200, "b": 0.5}),
    "logistic": ("a/(1+exp(b-c*x))", (5, 80), 10, {"a": 70, "b": 3, "c": 0.07}),
    "richards": ("a/(1+exp(b-c*x))^(1/d)", (1, 15), 16, {"a": 700, "b": 5, "c": 0.8, "d": 1.3}),
    "gompertz": ("a*b^c^x", (0, 20), 20, {"a": 50, "b": 0.05, "c": 0.75}),
    "root": ("a*(1-(1+2*b*x)^-0.5)", (70, 800), 14, {"a": 600, "b": 1e-3}),
    "hill": ("c+a*x^n/(k^n+x^n)", (0, 2e-5), 14, {"a": 90, "c": 5, "k": 4e-6, "n": 2.2}),
    "rational": (
        "(a+b*x+c*x^2)/(1+d*x+e*x^2)",
        (10, 370),
        80,
        {"a": 2, "b": -0.14, "c": 0.003, "d": -0.002, "e": 2e-5},
    ),
    "arctangent": (
        "a-b*x-atan(c/(x-d))/pi",
        (-5000, -450),
        25,
        {"a": 0.2, "b": -6e-6, "c": 1200, "d": -180},
    ),
    "two decays": ("a*exp(-b*x)+c*exp(-d*x)", (0, 3), 30, {"a": 3, "b": 6, "c": 1, "d": 0.7}),
    "two peaks": (
        "a*exp(-b*x)+c*exp(-(x-d)^2/e^2)+f*exp(-(x-g)^2/h^2)",
        (1, 250),
        90,
        {"a": 100, "b": 0.01, "c": 100, "d": 105, "e": 22, "f": 70, "g": 150, "h": 19},
    ),
    "lorentz": (
        "a/(1+((x-m)/w)^2)+c",
        (2.40e9, 2.45e9),
        60,
        {"a": -9, "m": 2.43e9, "w": 2e6, "c": 3},
    ),
    "ringing": ("a*exp(-x/t)*sin(w*x+p)", (0, 0.02), 90, {"a": 5, "t": 0.008, "w": 3100, "p": 1}),
    "period": ("a*cos(2*pi*x/t+p)+c", (0, 300), 120, {"a": 2, "t": 13.7, "p": 0.6, "c": 9}),
    "step": ("a*erf((x-m)/w)+c", (300, 400), 30, {"a": 4, "m": 361, "w": 6, "c": 10}),
    "arrhenius": ("a*exp(-e/(8.314*x))", (300, 400), 11, {"a": 1e13, "e": 9e4}),
    "power": ("a*(x-c)^b", (11, 60), 25, {"a": 3, "c": 10, "b": 0.6}),
    "stretched": ("a*exp(-(x/t)^b)", (0, 900), 30, {"a": 1e-19, "t": 200, "b": 0.7}),
    "tanh": ("a*tanh(b*x)+c*x", (-4e4, 4e4), 30, {"a": 2, "b": 2e-4, "c": 1e-5}),
}
NAMES = {"exp": np.exp, "sin": np.sin, "cos": np.cos, "tanh": np.tanh, "atan": np.arctan}
NAMES |= {"erf": erf, "pi": np.pi}


def made_up(name, seed):
    """The data, and the least sum of squares that scipy finds from the true parameters."""
    formula, (low, high), rows, true = MODELS[name]
    x, sizes = np.linspace(low, high, rows), np.array(list(true.values()))

    def curve(factors):
        values = dict(zip(true, factors * sizes, strict=True))
        return eval(formula.replace("^", "**"), NAMES | values | {"x": x})

    clean = curve(np.ones(len(true)))
    spread = np.ptp(clean)
    y = clean + np.random.default_rng(seed).normal(0, 0.01 * spread, rows)
    with np.errstate(all="ignore"):
        best = least_squares(lambda f: (y - curve(f)) / spread, np.ones(len(true)), ftol=1e-13)
    return {"x": x, "y": y}, 2 * best.cost * spread**2


def outcome(name, seed, scatter):
    """`scatter` is how many powers of ten the start may be off by, or None for no start."""
    formula, _, _, true = MODELS[name]
    data, least = made_up(name, seed)
    factors = 10 ** np.random.default_rng(seed).uniform(-1, 1, len(true))
    start = scatter and {n: v * f**scatter for (n, v), f in zip(true.items(), factors, strict=True)}
    result = fit(f"y = {formula}", data, start)
    if result.error:
        return "refused", result
    return "right" if result.rss <= least * (1 + 1e-6) else "wrong", result


def main(rounds="3", *names):
    counts = Counter()
    for name in names or MODELS:
        for seed in range(int(rounds)):
            for scatter in (None, 0.3, 1):
                verdict, result = outcome(name, seed, scatter)
                counts[scatter, verdict] += 1
                searched = any("given start" in warning for warning in result.warnings)
                counts[scatter, "searched again"] += searched
                if verdict != "right":
                    print(name, seed, scatter, verdict, result.error or result.values, flush=True)
    for key in sorted(counts, key=str):
        print(*key, counts[key])


if __name__ == "__main__":
    main(*sys.argv[1:])
