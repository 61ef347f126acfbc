"""Physical constants, in SI."""

R = 8.31446261815324
ATMOSPHERE = 101325.0
#: Every fluid's critical compressibility lies in this range.
ZC_POSSIBLE = (0.05, 0.6)
