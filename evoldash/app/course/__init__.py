"""The course as data and scripts for a browser: the same for the page and for a static site."""
