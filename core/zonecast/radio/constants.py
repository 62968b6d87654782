"""Figures that several methods share. Nothing is imported, so that declarations may use them."""

BOLTZMANN_J_K = 1.380649e-23
REFERENCE_TEMP_K = 290.0  # T0, to which a noise figure refers
STANDARD_K_FACTOR = 4 / 3  # the Earth's effective radius over its true one, in median refraction
ORBIT_RATIO = 6.62  # K of RR Appendix 7: the GSO's radius over the Earth's
CLEARED_KM = 0.05  # clutter this near an antenna is its own mast or roof, and is left out (P.452)
P452_FREQ_RANGE_GHZ = (0.1, 50.0)
P452_TIME_RANGE_PCT = (0.001, 50.0)
