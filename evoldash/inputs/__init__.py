"""The distributions at the starting scale: terms, fits, presets and sum rules."""
