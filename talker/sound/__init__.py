"""From one phrase's tones to its samples: phones, timing, contour, pitch and loudness."""
