"""The setting that forbids any use of the network."""

import os


def offline() -> bool:
    """Whether ZONECAST_OFFLINE forbids the network."""
    return os.environ.get("ZONECAST_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")
