"""The cursor task: mu power steers a ball, with no classifier."""
