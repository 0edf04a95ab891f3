"""What is on record for a ship, and changes to it that come from no file."""
