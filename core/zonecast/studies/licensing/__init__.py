"""Whether new links may be licensed beside protected earth stations, and where one could go."""
