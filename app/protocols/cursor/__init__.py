"""What happens when, in the cursor tasks."""
