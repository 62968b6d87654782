"""The user's say over the network."""

import os


def offline() -> bool:
    """Whether ZONECAST_OFFLINE forbids it."""
    return os.environ.get("ZONECAST_OFFLINE", "").strip().lower() not in ("", "0", "false", "no")
