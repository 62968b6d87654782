"""Base stations of a mobile network: one that stands for any, or a table of sectors."""
