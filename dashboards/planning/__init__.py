"""The parts of the Docking plan page."""
