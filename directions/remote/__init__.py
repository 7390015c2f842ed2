"""Routes from an OSRM or Valhalla server, for maps that are too large for us."""

DEFAULT_TIMEOUT_S = 10.0
