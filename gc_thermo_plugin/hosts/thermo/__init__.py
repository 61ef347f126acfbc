"""Selected values as thermo's packages, correlations and phases, and inside its own classes."""
