"""Gauging reports: plain lists and the IACS thickness measurement (TM) forms."""
