"""The spaceship game."""
