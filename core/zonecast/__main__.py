"""Runs the command line as `python -m zonecast`."""

from zonecast.cli import main

main()
