"""Functions from arrays or frames to small records."""
