"""The location finder."""
