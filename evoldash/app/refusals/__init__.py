"""What cannot work: keeping it from being chosen, saying why, and mending it."""
