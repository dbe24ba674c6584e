"""Somebody's own rule: where it fails, why, and what mends it. Read `judge.py` first."""
