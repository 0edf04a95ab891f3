"""Class surveys: their calendar, their minimum extent, and ratings by space."""
