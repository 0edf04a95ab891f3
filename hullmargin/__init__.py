"""Hullmargin: watch a ship's steel over its life."""
