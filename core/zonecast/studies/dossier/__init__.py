"""All the emissions of one site. It joins `contour` and `screen`, and adds no model."""
