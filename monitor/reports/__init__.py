"""Results of use cases as PDF and Excel."""
