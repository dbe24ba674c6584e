"""A plain Panel page of four Bokeh figures and 30 sliders."""

import numpy as np
import panel as pn
from bokeh.plotting import figure

t = np.linspace(0, 6, 200)
plots = [figure(width=400, height=300) for _ in range(4)]
for number, plot in enumerate(plots, 1):
    plot.line(t, np.sin(number * t))
sliders = [pn.widgets.FloatSlider(label=f"Slider {number}") for number in range(30)]
pn.Row(pn.Column(*sliders), pn.GridBox(*plots, ncols=2)).servable()
