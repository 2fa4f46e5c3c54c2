"""Whole procedures: writing an example, running it, and designing a triskelion."""
