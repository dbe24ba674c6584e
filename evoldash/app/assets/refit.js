// Bokeh 3.9 misses a change of size that comes together with another change of layout, such as a
// notice appearing above the plot. The canvas then keeps its old size and covers the caption.
const view = Bokeh.index.find_one(figure);
if (view && !view.refit) {
  view.refit = new ResizeObserver(() => {
    const [room, drawn] = [view.el.getBoundingClientRect(), view.canvas_view.bbox];
    const misfit = Math.abs(room.width - drawn.width) + Math.abs(room.height - drawn.height);
    if (room.height > 0 && misfit > 2) view.compute_layout();
  });
  view.refit.observe(view.el);
}

// On a narrow plot the title is smaller or takes two lines, and a legend below it has fewer columns.
if (view) {
  const width = view.el.clientWidth;
  const title = figure.title;
  title.usual ??= parseFloat(title.text_font_size);
  const fitting = (line) => (1.85 * (width - 110 - reserved)) / line.length;
  const whole = title.text.replace("\n", " "), gap = whole.indexOf(" ", whole.length / 2 - 3);
  const lines = fitting(whole) < 10 && gap > 0 ? [whole.slice(0, gap), whole.slice(gap + 1)] : [whole];
  const size = Math.max(10, Math.min(title.usual, ...lines.map(fitting)));
  const text = lines.join("\n");
  // A second line needs room, which a layout that is under way does not make.
  if (width > 0 && text !== title.text) requestAnimationFrame(() => view.el.isConnected && view.compute_layout());
  if (width > 0) title.setv({ text, text_font_size: `${Math.floor(size)}px` }, { sync: false });
  for (const legend of figure.below.filter((each) => each.items && width > 0)) {
    legend.usual ??= legend.ncols;
    const longest = Math.max(...legend.items.map((item) => item.label.value.length));
    const column = (Math.max(0.52 * longest, 2.1) + 3.2) * parseFloat(legend.label_text_font_size);
    const ncols = Math.max(1, Math.min(legend.usual, Math.floor((width - 50) / column)));
    legend.setv({ ncols }, { sync: false });
  }
}

// Escape brings back a maximised plot. It is heard first here, since a notebook keeps that key to itself.
if (view && !window.evoldashEscapes) {
  window.evoldashEscapes = true;
  addEventListener("keydown", (event) => event.key === "Escape" && window.evoldashMaximised?.removeAttribute("maximised"), true);
}
