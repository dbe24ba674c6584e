"""Param objects that hold the user's choices."""
