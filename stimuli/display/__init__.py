"""The subject's window and its frame clock."""
