"""The Executive Hull Summary of IACS UR Z10.2 Table VII and UR Z10.4 Table IX."""
