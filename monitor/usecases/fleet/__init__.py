"""Many ships side by side."""
