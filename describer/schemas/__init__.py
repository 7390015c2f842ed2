"""One schema for each type of act, and the cues and referring expressions that they share."""
