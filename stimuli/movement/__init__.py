"""The cued task of slow and fast movements."""
