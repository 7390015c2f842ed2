"""Directions by telephone: the dialogue, and the shells that carry it."""
