"""The record of a pair, and its sources."""
