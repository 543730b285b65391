"""Writing by Hex-o-Spell, and following a recording of it."""
