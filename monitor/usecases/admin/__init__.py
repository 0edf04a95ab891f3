"""Users, the trail, and backups."""
