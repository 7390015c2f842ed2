"""Knowledge bases, and the domain files that hold them with their lexicons."""
