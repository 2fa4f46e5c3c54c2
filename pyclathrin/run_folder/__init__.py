"""The files of a run folder, which is our own format."""
