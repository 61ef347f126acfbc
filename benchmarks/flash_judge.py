"""Judges a flash by the laws that it must obey. It shares no code with the package's solver or checks.

It uses only thermo's interface to a phase, and plain arithmetic.
"""

import math
import random
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from typing import Any

R = 8.314462618


def fault(flasher: Any, zs: Sequence[float], specs: Mapping[str, float], state: Any) -> str | None:
    """What is wrong with the state, or None."""
    if len(state.betas) != len(state.phases) or min(state.betas) < 0:
        return "shares"
    # New objects, so that nothing that the flash has stored is believed.
    phases = [
        (flasher.gas if phase is state.gas else flasher.liquids[0]).to(T=state.T, P=state.P, zs=list(phase.zs))
        for phase in state.phases
    ]
    for i, z in enumerate(zs):
        if not abs(sum(beta * phase.zs[i] for beta, phase in zip(state.betas, phases, strict=True)) - z) < 1e-6:
            return "balance"
    if any(abs(sum(phase.zs) - 1) > 1e-6 for phase in phases):
        return "balance"
    if not _meets(specs, state, phases):
        return "specification"
    for a, b in combinations(phases, 2):
        if max(abs(x - y) for x, y in zip(a.zs, b.zs, strict=True)) < 1e-4 and abs(a.V() / b.V() - 1) < 1e-3:
            return "same phases"
    if state.gas is not None and any(_density(phase, flasher) < 0.5 * _density(phases[0], flasher) for phase in phases):
        return "labels"
    if any(_is_thin(phase) for phase in phases[state.gas is not None :]):
        return "labels"
    plane = {}
    for i in (i for i, z in enumerate(zs) if z):
        found = [math.log(phase.zs[i]) + phase.lnphis()[i] for phase in phases if phase.zs[i] > 1e-150]
        if not max(found) - min(found) < 1e-5:
            return "fugacities"
        plane[i] = found[0]
    return _instability(flasher, state, plane)


def _density(phase: Any, flasher: Any) -> float:
    return float(sum(x * MW for x, MW in zip(phase.zs, flasher.constants.MWs, strict=True)) / phase.V())


def _is_thin(phase: Any) -> bool:
    return bool(phase.force_phase is None and phase.V() > 5e-3 and phase.Z() > 0.7)


def _meets(specs: Mapping[str, float], state: Any, phases: Sequence[Any]) -> bool:
    for name, value in specs.items():
        if name in ("T", "P"):
            found, tolerance = getattr(state, name), 1e-9 * value
        elif name == "VF":
            if state.gas is None or not state.liquids:
                return False
            found, tolerance = state.betas[0], 1e-6
        else:
            found = sum(beta * getattr(phase, name)() for beta, phase in zip(state.betas, phases, strict=True))
            tolerance = {"H": 0.05, "U": 0.05, "S": 1e-4, "V": 1e-6 * value}[name]
        if not abs(found - value) <= tolerance:
            return False
    return True


def _instability(flasher: Any, state: Any, plane: Mapping[int, float]) -> str | None:
    """Follows trial phases downhill, and reports one that gets below the tangent plane."""
    one_liquid = len(flasher.liquids) == 1 and state.liquids and state.VF < 1
    for kind, model in (("vapour", flasher.gas), ("liquid", flasher.liquids[0])):
        if one_liquid and (kind == "liquid" or state.gas is not None):
            continue
        trial = model.to(T=state.T, P=state.P, zs=list(state.zs))
        for amounts in _starts(kind, state, plane):
            previous = math.inf
            for _ in range(40):
                total = sum(amounts.values())
                ws = [max(amounts[i] / total, 1e-290) if i in plane else 0.0 for i in range(state.N)]
                ln_phis = trial.lnphis_at_zs(ws)
                distance = sum(ws[i] * (math.log(ws[i]) + ln_phis[i] - plane[i]) for i in plane)
                if distance < -2e-5:
                    found = trial.to(T=state.T, P=state.P, zs=ws)
                    if one_liquid and found.force_phase is None and found.PIP() > 1:
                        break  # a second liquid, which is not allowed
                    return f"a {kind} is missing"
                if abs(previous - distance) < 1e-7:
                    break
                previous = distance
                top = max(plane[i] - ln_phis[i] for i in plane)
                amounts = {i: math.exp(plane[i] - ln_phis[i] - top) for i in plane}
    return None


def _starts(kind: str, state: Any, plane: Mapping[int, float]) -> Iterator[dict[int, float]]:
    yield {i: state.zs[i] for i in plane}
    if kind == "vapour":
        yield {i: math.exp(value - max(plane.values())) for i, value in plane.items()}
        return
    for main in plane:
        yield {i: 1.0 if i == main else 1e-4 for i in plane}
    generator = random.Random(0)
    for _ in range(2):
        yield {i: generator.expovariate(1) for i in plane}
