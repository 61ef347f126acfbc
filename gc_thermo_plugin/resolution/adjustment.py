"""Moves an estimate, with its interval."""

from ..provider import Estimate, written


def scaled(e: Estimate, factor: float) -> Estimate:
    """An estimate at another value, with its interval carried along."""
    low, high = (None, None) if e.low is None or e.high is None else (e.low * factor, e.high * factor)
    return e._replace(value=e.value * factor, low=low, high=high)


def moved(e: Estimate, value: float, why: str) -> Estimate:
    """With a note of where it was."""
    return scaled(e, value / e.value)._replace(value=value).noted(f"moved from {written(e.value, e.unit)} {why}")
