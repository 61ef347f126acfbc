"""Mixing rules for the dilute gas, and for liquids at low pressure."""

import math

import numpy as np

from ...physics.viscosity import CST, WaltherLine, refutas
from .components import Components, smooth_step

#: A liquid blends wholly as an oil where cuts are this much of its mass.
_OIL = 0.5
#: In cSt. A cold residue is thicker than any curve lets a liquid be, and the blend depends on by how much.
_THICKEST = 1e9


def gas_viscosity(c: Components, T: float, x: np.ndarray) -> float:
    """Wilke 1950, J. Chem. Phys. 18, 517."""
    mus = c.values("mug", T)
    return float(x * mus @ (1 / (_collisions(c.MWs, mus) @ x)))


def gas_conductivity(c: Components, T: float, x: np.ndarray) -> float:
    """Wassiljewa's equation, with the weights of Mason and Saxena 1958, Phys. Fluids 1, 361."""
    return float(x * c.values("kg", T) @ (1 / (_collisions(c.MWs, c.values("mug", T)) @ x)))


def _collisions(MWs: np.ndarray, mus: np.ndarray) -> np.ndarray:
    masses = MWs[:, None] / MWs
    return (1 + np.sqrt(mus[:, None] / mus) / masses**0.25) ** 2 / np.sqrt(8 * (1 + masses))


def liquid_conductivity(c: Components, T: float, x: np.ndarray) -> float:
    """Li 1976, AIChE J. 22, 927: the harmonic mean of each two, by volume."""
    ks, volumes = c.of_liquids("kl", T), x * c.of_liquids("Vml", T)
    shares = volumes / volumes.sum()
    return float(shares @ (2 / (1 / ks[:, None] + 1 / ks)) @ shares)


def oil_share(c: Components, x: np.ndarray) -> float:
    """How far the liquid blends as an oil."""
    return float(smooth_step(c.mass_fractions(x) @ c.is_cut, 0, _OIL))


def liquid_viscosity(c: Components, T: float, x: np.ndarray, excess: float) -> float:
    """The mean of ln mu with the pairs' `excess`; and for an oil Refutas's rule, as in `Assay.viscosity`."""
    mus, share = c.of_liquids("mul", T), oil_share(c, x)
    ln_mu = float(x @ np.log(mus)) + excess
    if share:
        densities, ws = c.MWs / 1000 / c.of_liquids("Vml", T), c.mass_fractions(x)
        nus = [nu if nu < _THICKEST else _of_residue(c, k, T) for k, nu in enumerate((mus / densities / CST).tolist())]
        ln_mu += share * (math.log(refutas(ws.tolist(), nus) * CST / (ws @ (1 / densities))) - ln_mu)
    return math.exp(ln_mu)


def _of_residue(c: Components, k: int, T: float) -> float:
    """In cSt, along the line of ASTM D341 from where it is warm."""
    own = c.curves[k]
    warm, hot = ((t, own.mul(t) * own.Vml(t) * 1000 / c.MWs[k] / CST) for t in (0.5 * c.Tcs[k], 0.6 * c.Tcs[k]))
    return WaltherLine.through(warm, hot)(T)
