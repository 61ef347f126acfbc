"""Error bars of a flash: sampled constants, the error of the model, and their propagation."""

# Users' pickles name these two classes by this module.
from .result import Influence, Uncertainty

__all__ = ["Influence", "Uncertainty"]
