"""What happens next to the units that a life describes."""
