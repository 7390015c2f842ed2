"""Where to go: driving directions from OpenStreetMap."""
