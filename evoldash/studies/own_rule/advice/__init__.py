"""What to do about a rule that fails. Each thing is tried before it is said."""
