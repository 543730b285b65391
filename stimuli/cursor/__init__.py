"""A ball that crosses the screen toward a target."""
