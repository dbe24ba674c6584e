// Follows a handle during a drag. One position at a time is sent to the server; while it is busy,
// newer positions replace older ones, so a fast drag drops stale updates and ends on the last.
const state = (request.drag ??= { handle: null, latest: null, busy: false, sent: 0 });
const name = cb_obj.event_name;

if (name === "panstart") {
  const { x, y, label, note } = marks.data;
  const perX = figure.inner_width / (figure.x_range.end - figure.x_range.start);
  const perY = figure.inner_height / (figure.y_range.end - figure.y_range.start);
  const zooming = figure.toolbar.gestures.pan.active != null;
  let nearest = 26;
  state.handle = null;
  for (let i = 0; i < x.length && !zooming; i++) {
    const pixels = Math.hypot((x[i] - cb_obj.x) * perX, (y[i] - cb_obj.y) * perY);
    if (label[i] === handle_label && pixels < nearest) [nearest, state.handle] = [pixels, note[i]];
  }
} else if (name === "pan" || name === "panend") {
  if (state.handle) state.latest = [state.handle, cb_obj.x, cb_obj.y];
  if (name === "panend") state.handle = null;
} else {
  state.busy = false;
}

if (state.latest && !state.busy) {
  const message = [...state.latest, ++state.sent];
  state.latest = null;
  state.busy = true;
  request.tags = message;
}
