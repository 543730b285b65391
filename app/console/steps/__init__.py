"""The steps that the console leads through, one module each."""
