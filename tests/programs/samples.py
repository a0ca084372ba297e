"""The sample data of Programs 1 and 2: published correlations plus seeded noise."""

import math
import random

# Ucok, Ershaghi and Olhoeft (1980), NaCl: rows c, c^1.5, c^2 ln c; columns 1, 1/T, T, T^2, T^3.
UCOK = [
    [3.47, -59.21, 0.4551, -9.35e-5, -1.77e-6],
    [-6.65, 198.1, -0.2058, 7.37e-5, 8.768e-7],
    [2.633, -64.8, 0.005799, 6.74e-5, -2.14e-7],
]


def molar_conductivity(m, t):
    """McCleskey (2011), NaCl: S cm^2/mol at m mol/kg and t degrees Celsius."""
    limit = 0.008967 * t * t + 2.196 * t + 67.03
    slope = 0.00726 * t * t + 1.762 * t + 44.55
    return limit - slope * math.sqrt(m) / (1 + 1.3 * math.sqrt(m))


def conductivity(c, t):
    """Ucok, Ershaghi and Olhoeft (1980), NaCl: S/m at c mol/L and t degrees Celsius."""
    of_c = [c, c**1.5, c * c * math.log(c)]
    of_t = [1, 1 / t, t, t**2, t**3]
    return sum(of_c[i] * UCOK[i][j] * of_t[j] for i in range(3) for j in range(5))


def data1():
    noise = random.Random(1978)
    lines = ["NACL AT 25 C: MOLAR CONDUCTIVITY (COMPUTED WITH NOISE)"]
    for k in range(1, 31):
        m = round((k / 30) ** 2, 4)
        lines.append(f"{m:g},{molar_conductivity(m, 25) + noise.gauss(0, 0.05):.2f}")
    return "\n".join(lines) + "\n"


def data2():
    noise = random.Random(876)
    lines = ["NACL BRINE: CONDUCTIVITY (COMPUTED WITH NOISE)"]
    for c in (0.25, 0.75, 1.5, 2.5, 4):
        lines.append(f"{c:g}")
        lines += [
            f"{t},{conductivity(c, t) * noise.gauss(1, 0.002):.3f}" for t in range(30, 331, 20)
        ]
    return "\n".join(lines) + "\n"
