"""Live views, one module each, over plain models."""
