"""How it sounds: tones, pitch and speech for a discourse."""
