"""Words and tables that every other room shares."""
