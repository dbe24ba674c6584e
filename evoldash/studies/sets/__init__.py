"""The study of published sets: their bands, and whether we follow their grids."""
