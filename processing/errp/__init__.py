"""Error potentials, and learning from them."""
