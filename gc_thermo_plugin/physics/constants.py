"""Physical constants, in SI."""

R = 8.31446261815324
ATMOSPHERE = 101325.0
#: The normal deviate at which a 90 % interval ends.
EDGE = 1.6448536269514722
#: Every fluid's critical compressibility lies in this range.
ZC_POSSIBLE = (0.05, 0.6)
