// Bokeh 3.9 misses a change of size that comes together with another change of layout, such as a
// notice appearing above the plot. The canvas then keeps its old size and covers the caption.
const view = Bokeh.index.find_one(cb_obj);
if (view && !view.refit) {
  view.refit = new ResizeObserver(() => {
    const [room, drawn] = [view.el.getBoundingClientRect(), view.canvas_view.bbox];
    const misfit = Math.abs(room.width - drawn.width) + Math.abs(room.height - drawn.height);
    if (room.height > 0 && misfit > 2) view.compute_layout();
  });
  view.refit.observe(view.el);
}
