"""Language models, key layouts and the text being written."""
