"""Streamlit pages: choose, call `monitor`, show."""
