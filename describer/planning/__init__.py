"""Answers and monologues in any domain: what to say, its themes and foci, and its phrases."""
