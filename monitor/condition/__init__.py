"""What is known of the steel: where, under which name, on which day, and by which limit."""
