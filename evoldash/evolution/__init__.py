"""From the moments at Q0 to the moments at Q. Nothing here sees an x."""
