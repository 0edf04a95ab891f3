"""What lies ahead of a ship: the forecast, her next surveys, and steel for a docking."""
