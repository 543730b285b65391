"""Cues for imagined movements, and the feedback bar."""
