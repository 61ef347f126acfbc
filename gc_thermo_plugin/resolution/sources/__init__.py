"""Where stored values come from: the tables of `chemicals`, thermo's correlations, and CoolProp."""
