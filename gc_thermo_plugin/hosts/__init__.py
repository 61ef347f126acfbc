"""thermo and CoolProp. No other package knows their classes."""
