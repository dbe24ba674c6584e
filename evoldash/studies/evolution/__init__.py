"""The study of evolution: what happens to distributions, and by which approximation."""
