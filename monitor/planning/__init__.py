"""Steel to renew: inserts, their cost, and the lightest set that keeps the hull girder."""
