"""Taking a view away, as data, figures, a page or code."""
