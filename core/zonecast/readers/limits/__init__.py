"""The user's own criteria, pfd masks and distributions of interference."""
