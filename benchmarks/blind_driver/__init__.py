"""A simulated listener who drives the raw map by the spoken words alone."""
