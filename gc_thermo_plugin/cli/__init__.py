"""The gc-thermo command: arguments and display."""
