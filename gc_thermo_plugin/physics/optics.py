"""The refractive index n, and Lorentz and Lorenz's parameter (n^2 - 1)/(n^2 + 2)."""

import math


def refractive_index(parameter: float) -> float:
    return math.sqrt((1 + 2 * parameter) / (1 - parameter))


def refractive_parameter(n: float) -> float:
    return (n * n - 1) / (n * n + 2)
