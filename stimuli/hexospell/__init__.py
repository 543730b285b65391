"""Six hexagons of symbols around an arrow."""
