"""Taking files in: ships, surveys, renewals and name matches."""
