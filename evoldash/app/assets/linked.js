// Pointing at a node rings it in every plot of the group. A mark that is the whole sum goes with every node.
const view = Bokeh.index.find_one(cb_obj);
if (view && !view.pointAt) {
  const groups = (window.evoldashLinked ??= {});
  groups[group] = [...(groups[group] ?? []).filter((each) => each.el.isConnected), view];
  const source = cb_obj.renderers.find((each) => each.name === "marks").data_source;
  const rings = document.createElement("div");
  const tied = () => {
    const { x, y, tie } = source.data, { x_scale, y_scale, bbox } = view.frame;
    return [...tie]
      .map((tie, i) => ({ tie, x: x_scale.compute(x[i]), y: y_scale.compute(y[i]) }))
      .filter((mark) => !isNaN(mark.tie) && bbox.contains(mark.x, mark.y));
  };
  const ring = ({ x, y }) => {
    const element = Object.assign(document.createElement("div"), { className: "pointed" });
    element.style.cssText = `position:absolute;z-index:3;left:${x}px;top:${y}px;box-sizing:border-box;width:24px;height:24px;margin:-12px;` +
      "border:2px solid var(--ed-ink, #1b1f24);border-radius:50%;background:#f0e44266;pointer-events:none";
    return element;
  };
  view.pointAt = (tie) => {
    const marks = tie === undefined ? [] : tied();
    rings.replaceChildren(...marks.filter((mark) => [mark.tie, tie].includes(whole) || mark.tie === tie).map(ring));
    if (!rings.isConnected) view.shadow_el.append(rings);
  };
  const tell = (tie) => groups[group].forEach((each) => each.pointAt(tie));
  const look = (event) => {
    const box = view.el.getBoundingClientRect();
    const gap = (mark) => Math.hypot(box.x + mark.x - event.clientX, box.y + mark.y - event.clientY);
    const [nearest] = tied().sort((one, other) => gap(one) - gap(other));
    tell(nearest && gap(nearest) < (event.pointerType === "touch" ? 24 : 12) ? nearest.tie : undefined);
  };
  view.el.addEventListener("pointerdown", look, true);
  view.el.addEventListener("pointermove", (event) => event.buttons || look(event), true);
  // A finger leaves as soon as it is lifted, and what it pointed at should stay.
  view.el.addEventListener("pointerleave", (event) => event.pointerType === "touch" || tell());
  for (const moved of [source.properties.data, cb_obj.x_range, cb_obj.y_range]) moved.change.connect(() => tell());
}
