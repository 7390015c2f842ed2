"""A Combinatory Categorial Grammar with prosodic categories, for parsing and for generation."""
