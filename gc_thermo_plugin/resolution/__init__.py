"""Stored values, the order of sources, and consistency."""
