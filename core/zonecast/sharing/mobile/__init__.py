"""Steered beams over paths whose loss varies: one sector, and the sums of many."""
