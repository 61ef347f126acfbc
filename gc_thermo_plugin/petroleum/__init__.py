"""Petroleum cuts, their simulated mixtures, and distillation curves."""
