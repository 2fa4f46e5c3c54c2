"""A user's own parameter scan: its file, its cost, its measures and its table."""
