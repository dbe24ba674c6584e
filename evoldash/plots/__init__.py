"""Results in, charts out; and charts in, HoloViews objects out."""
