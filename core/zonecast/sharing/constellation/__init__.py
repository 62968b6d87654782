"""Satellites into fixed receivers, simulated through time (M.1143)."""
