"""Satellites: their orbits, beams, service areas and pfd masks."""
