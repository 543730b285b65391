"""What happens when. State machines that are told the time."""
