"""Selected values as the chemicals of thermosteam, and so of BioSTEAM. Only `to_thermosteam` imports it."""
