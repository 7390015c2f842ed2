"""Holds routes against the rules of the road in the raw file."""
