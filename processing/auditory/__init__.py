"""Selection by ear: the speller's decoder, on sounds."""
