"""Use cases: what the command, the pages and the reports all call."""
