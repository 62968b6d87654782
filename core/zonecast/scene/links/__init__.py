"""Fixed links: a register, its radio figures and the geometry of its hops."""
