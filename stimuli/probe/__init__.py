"""Slow flashes of the photodiode's patch alone, to time the screen."""
