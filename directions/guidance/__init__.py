"""Junction analysis and cue finding: a path as the acts of a tour."""
