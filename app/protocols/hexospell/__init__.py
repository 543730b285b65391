"""What happens when, in the hexospell tasks."""
