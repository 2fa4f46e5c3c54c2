"""A module for each item, whose judge(plan, table) gives its claims from its saved table."""
