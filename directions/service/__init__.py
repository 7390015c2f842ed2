"""The HTTP service: directions, sound, OSRM's API, the telephone and the web page."""
