"""Who interferes with whom. These models take scene objects and plain values, never keys."""
