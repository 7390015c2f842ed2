"""The route finder: legal, easy paths on the graph of turns."""
