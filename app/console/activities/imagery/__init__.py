"""The imagery task's steps."""
