"""What the tests of fitting share."""

import numpy as np
from pytest import approx
from scipy.optimize import least_squares


def random_formula(random, depth):
    """A formula in a and x that Python can read too, and that has a value everywhere."""
    if depth == 0:
        return random.choice(["a", "a", "x", "x", "0", "1", "2", "(-1.5)"])
    u, v = (random_formula(random, random.randrange(depth // 2, depth)) for _ in range(2))
    forms = ["{u}+{v}", "{u}-({v})", "({u})*({v})", "-({u})", "({u})/(2+cos({v}))", "({u})**2"]
    forms += ["(2+sin({u}))**-atan({v})", "exp(-({u})**2)", "sqrt(1+({u})**2)", "{u}*-{v}"]
    return random.choice(forms).format(u=u, v=v).replace("--", "+")


def best(residuals, start, **options):
    """Scipy's values, their errors as scaled by the scatter, and the sum of squares."""
    tight = dict.fromkeys(("xtol", "ftol", "gtol"), 1e-14)
    found = least_squares(residuals, start, "3-point", x_scale="jac", **tight, **options)
    rows, count = found.jac.shape
    variances = np.diag(np.linalg.inv(found.jac.T @ found.jac)) * 2 * found.cost / (rows - count)
    return found.x, variances**0.5, 2 * found.cost


def assert_agrees(result, expected, rel=1e-6):
    """`result` is a fit, or one set of a parameter file."""
    values, errors, _ = expected
    assert result.error is None
    assert [each.value for each in result.parameters] == approx(values, rel=rel, abs=0)
    assert [each.error for each in result.parameters] == approx(errors, rel=10 * rel, abs=0)
