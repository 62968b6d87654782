"""Heights, profiles, horizons and refractivity maps."""
