"""Is the intonation in the sound, and what does it cost in clarity and time?"""
