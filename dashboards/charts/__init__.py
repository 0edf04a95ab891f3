"""Plotly figures of use cases' results."""
