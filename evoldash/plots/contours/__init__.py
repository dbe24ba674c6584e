"""Charts of integrands, contours and their nodes."""
