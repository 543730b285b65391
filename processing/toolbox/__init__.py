"""Parts from which researchers build pipelines."""
