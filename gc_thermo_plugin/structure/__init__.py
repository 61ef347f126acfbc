"""Identifiers to molecules, and molecules to groups."""
