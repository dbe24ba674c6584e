// Waits for the large copy of a plot, which is drawn off screen, and saves it as PNG or SVG.
const name = cb_obj.value;
if (name) {
  let tries = 0;
  const timer = setInterval(async () => {
    const figure = cb_obj.document.get_model_by_name(name);
    const view = figure && Bokeh.index.find_one(figure);
    const ready = view?.has_finished() && figure.inner_width > 0 && view.bbox.width > 0;
    // Five minutes: only a plot that never comes should be given up, not a slow one.
    if (!ready && ++tries < 1500) return;
    clearInterval(timer);
    if (ready) {
      view.compute_layout(); // the last one may be from before the plot had its size
      const link = document.createElement("a");
      link.href = URL.createObjectURL(await view.export(name.split(".").pop(), false).to_blob());
      link.download = name.split("/").pop();
      link.click();
    }
    cb_obj.value = "";
  }, 200);
}
