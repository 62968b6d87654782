"""The release, and the version of the study-file and run.json formats."""

__version__ = "0.3.0"
FORMAT = 1
