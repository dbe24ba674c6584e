"""The words and scenes of each lesson."""
