"""Reading, preparing and storing maps."""
