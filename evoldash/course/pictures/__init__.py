"""Pictures that several lessons share, as plain data."""
