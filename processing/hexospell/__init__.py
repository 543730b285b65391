"""Hex-o-Spell: where the symbols stand, and how imagery moves the arrow among them."""
