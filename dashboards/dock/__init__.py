"""The tabs of the Survey page."""
