"""One Viewer for each view."""
