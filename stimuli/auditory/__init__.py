"""Sounds from several directions, timed by the sound card."""
