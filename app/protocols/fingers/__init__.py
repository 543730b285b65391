"""What happens when, in the fingers tasks."""
