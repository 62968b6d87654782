"""New links and base stations against many earth stations, on the model of `screening`."""
