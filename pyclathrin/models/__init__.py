"""A folder per model: its parameters, builders and closed-form theory."""
