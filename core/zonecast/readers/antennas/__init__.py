"""Measured patterns, GXT diagrams and tables of spot beams."""
