"""What happens when, in the auditory tasks."""
