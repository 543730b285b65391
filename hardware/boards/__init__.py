"""The amplifiers that Evoke drives itself, through BrainFlow."""
