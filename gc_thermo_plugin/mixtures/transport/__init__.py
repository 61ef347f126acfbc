"""Viscosity, thermal conductivity, surface tension and diffusion of a phase, from the dilute gas to the liquid."""
