"""The parts of the contour lab, which `views/lab.py` puts together."""
