"""What happens when, in the imagery tasks."""
