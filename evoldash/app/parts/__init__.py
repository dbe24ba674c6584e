"""What views are built from, beside controls and text."""
