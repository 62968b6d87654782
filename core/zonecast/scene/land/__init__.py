"""The ground and the air: terrain, its skyline, zones, borders and refractivity."""
