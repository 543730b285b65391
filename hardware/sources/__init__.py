"""Amplifiers, replayed recordings and the simulated subject."""
