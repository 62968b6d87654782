"""The things that studies are about. Each folder declares its keys, and builds from them."""
