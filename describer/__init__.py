"""What to say: a tour, a question or plain text as a discourse."""
