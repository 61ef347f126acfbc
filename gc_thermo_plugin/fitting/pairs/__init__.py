"""The rebuild of the tables of pairs."""
