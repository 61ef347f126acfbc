"""Molecules, and the groups that they are made of."""
