"""Millions of paths between masts and cells, over terrain held in memory: traced, or estimated."""
