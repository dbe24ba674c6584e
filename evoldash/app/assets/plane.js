// Gestures on the complex plane, for a mouse, fingers or keys: drag a handle, pan, wheel and pinch.
// A dragged contour is drawn here, over the canvas. The server hears of it when the pointer rests.
const REST = 90;
const view = Bokeh.index.find_one(figure);
if (view?.frame.bbox.width > 0) (view.gestures ??= gestures(view)).update();

function gestures(view) {
  const { x_range, y_range } = figure;
  const pointers = new Map();
  let state = {}, home, fitted, drag, awaited, timer, told, serial = 0;

  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.classList.add("sketch");
  svg.style.cssText = "position:absolute;pointer-events:none;z-index:3";
  const reset = Object.assign(document.createElement("button"), { textContent: "Whole view" });
  reset.style.cssText = "position:absolute;z-index:4;display:none;padding:5px 9px;cursor:pointer";
  reset.onclick = () => fit();

  const grips = ["vertex c0", "spacing c2", "curvature c3"].map((name, handle) => {
    const grip = Object.assign(document.createElement("div"), { tabIndex: 0, role: "slider", ariaLabel: `Handle: ${name}` });
    grip.style.cssText = "position:absolute;z-index:4;width:30px;height:30px;margin:-15px;border-radius:50%;pointer-events:none";
    grip.onkeydown = (event) => onArrow(event, (step) => nudge(handle, step));
    return grip;
  });
  const sheet = Object.assign(document.createElement("div"), { tabIndex: 0, role: "application" });
  sheet.ariaLabel = "The complex plane. Arrow keys move it, plus and minus zoom.";
  sheet.style.cssText = "position:absolute;z-index:2;pointer-events:none";
  sheet.onkeydown = (event) => {
    const factor = { "+": 0.8, "=": 0.8, "-": 1.25 }[event.key];
    if (factor && !event.ctrlKey && !event.metaKey) zoom(middle(), middle(), factor);
    onArrow(event, (step) => zoom(middle().map((v, i) => v + 5 * step[i]), middle(), 1));
  };

  const frame = () => view.frame.bbox;
  const shown = () => [x_range.start, x_range.end, y_range.start, y_range.end];
  const perPixel = () => (x_range.end - x_range.start) / frame().width;
  const zoomed = () => String(shown()) !== fitted;
  const toPixel = ([x, y]) => [
    (x - x_range.start) / perPixel(),
    ((y_range.end - y) / (y_range.end - y_range.start)) * frame().height,
  ];
  const toPlane = ([x, y]) => [x_range.start + x * perPixel(), y_range.end - y * perPixel()];
  const place = (event) => {
    const box = view.el.getBoundingClientRect();
    return [event.clientX - box.x - frame().x, event.clientY - box.y - frame().y];
  };
  const inside = ([x, y]) => x >= 0 && y >= 0 && x <= frame().width && y <= frame().height;
  const point = ([c0, c2, c3], s) => [c0 + (c3 / 2) * (c2 * s) ** 2, c2 * s];
  const handles = (parabola) => [0, ...at].map((s) => toPixel(point(parabola, s)));

  // Puts the point z of the plane at a pixel, with one scale on both axes.
  function look(z, [x, y], scale) {
    const [left, top] = [z[0] - x * scale, z[1] + y * scale];
    x_range.setv({ start: left, end: left + frame().width * scale });
    y_range.setv({ start: top - frame().height * scale, end: top });
  }
  const middle = () => [frame().width / 2, frame().height / 2];
  const whole = () => view.typed_window?.(home) ?? [home[0], home[1], -home[2], home[2]];
  const homeScale = ([left, right, bottom, top] = whole()) => Math.max((right - left) / frame().width, (top - bottom) / frame().height);
  function fit() {
    const [left, right, bottom, top] = whole();
    look([(left + right) / 2, (bottom + top) / 2], middle(), homeScale());
    fitted = String(shown());
    moved();
  }
  function zoom(from, to, factor) {
    const scale = Math.min(Math.max(perPixel() * factor, homeScale() / 1e3), homeScale() * 50);
    look(toPlane(from), to, scale);
  }

  function tell(parabola) {
    if (!(frame().width > 0 && frame().height > 0)) return;
    const size = [frame().width, frame().height];
    const window = zoomed() || state.locked || view.typed_window ? shown() : null;
    const looking = JSON.stringify([window, size]);
    if (parabola || looking !== told) request.tags = [JSON.stringify({ window, size, parabola }), ++serial];
    told = looking;
  }
  function whenResting(action) {
    clearTimeout(timer);
    timer = setTimeout(action, REST);
  }
  function moved() {
    reset.style.display = zoomed() ? "block" : "none";
    if (!drag) whenResting(tell);
    placeGrips(state.parabola);
  }

  function onArrow(event, move) {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    move(step.map((v) => v * (event.shiftKey ? 1 : 6)));
  }
  // Right and up both raise a handle's number, whichever way the handle itself moves.
  function nudge(handle, [right, down]) {
    const start = awaited ? awaited.split(",").map(Number) : state.parabola;
    const [x, y] = handles(start)[handle];
    drag = { handle, start };
    dragTo([x + right - down, y - right + down]);
    placeGrips(drag.now);
    drop(drag.now);
  }
  function placeGrips(parabola) {
    for (const grip of grips) grip.style.display = parabola ? "" : "none";
    if (!parabola) return;
    handles(parabola).forEach(([x, y], i) => {
      const within = (v, most) => Math.min(Math.max(v, 0), most);
      const { x: left, y: top, width, height } = frame();
      Object.assign(grips[i].style, { left: `${left + within(x, width)}px`, top: `${top + within(y, height)}px` });
      grips[i].ariaValueNow = grips[i].ariaValueText = parabola[i].toPrecision(4);
    });
  }

  function sketch(parabola) {
    if (!parabola) return svg.replaceChildren();
    const path = Array.from({ length: 121 }, (_, i) => toPixel(point(parabola, i / 10 - 6)));
    const dots = (places, r, fill) =>
      places.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="${r}" fill="${fill}" stroke="${colour}" stroke-width="3"/>`);
    const nodes = state.nodes.map((s) => toPixel(point(parabola, s)));
    svg.innerHTML =
      `<polyline points="${path.join(" ")}" fill="none" stroke="${colour}" stroke-width="3"/>` +
      [...dots(nodes, 3, colour), ...dots(handles(parabola), 13, "none")].join("");
  }
  function dragTo([x, y]) {
    const clamped = [Math.min(Math.max(x, 0), frame().width), Math.min(Math.max(y, 0), frame().height)];
    const [re, im] = toPlane(clamped);
    let [c0, c2, c3] = drag.start;
    if (drag.handle === 0) c0 = re;
    else if (drag.handle === 1) c2 = Math.max(im, 4 * perPixel()) / at[0];
    else c3 = (2 * (re - c0)) / (at[1] * c2) ** 2;
    drag.now = [c0, c2, c3].map((c) => Number(c.toPrecision(5)));
    sketch(drag.now);
  }
  function drop(parabola) {
    clearTimeout(timer);
    drag = null;
    awaited = parabola && String(parabola) !== String(state.parabola) ? String(parabola) : null;
    sketch(awaited && parabola);
    if (parabola) tell(parabola);
  }

  // These run before Bokeh's own listeners, and keep from them what they use.
  const on = (name, listener) =>
    view.el.addEventListener(name, (event) => listener(event) && event.stopPropagation(), {
      capture: true,
      passive: false,
    });
  on("pointerdown", (event) => {
    const here = place(event);
    if (!inside(here) || event.button || !home || event.composedPath().includes(reset)) return false;
    view.el.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, here);
    for (const tool of view.tool_views.values()) tool.clear?.();
    const spots = state.parabola ? handles(state.parabola) : [];
    const gaps = spots.map(([x, y]) => Math.hypot(x - here[0], y - here[1]));
    const handle = gaps.indexOf(Math.min(...gaps));
    if (drag) drop(drag.now && drag.start);
    else if (pointers.size === 1 && gaps[handle] < (event.pointerType === "touch" ? 32 : 22))
      drag = { handle, start: state.parabola, grip: here.map((v, i) => spots[handle][i] - v) };
    return true;
  });
  on("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return false;
    const before = [...pointers.values()];
    pointers.set(event.pointerId, place(event));
    const after = [...pointers.values()];
    if (drag) {
      dragTo(after[0].map((v, i) => v + drag.grip[i]));
      whenResting(() => tell(drag?.now));
    } else {
      const centre = (all) => [0, 1].map((i) => all.reduce((sum, p) => sum + p[i], 0) / all.length);
      const span = ([a, b]) => (b ? Math.hypot(a[0] - b[0], a[1] - b[1]) + 1 : 1);
      zoom(centre(before), centre(after), span(before) / span(after));
    }
    return true;
  });
  for (const name of ["pointerup", "pointercancel"])
    on(name, (event) => {
      if (!pointers.delete(event.pointerId)) return false;
      // A cancelled pointer has no place, and was never dropped.
      if (drag) drop(drag.now && (name === "pointerup" ? drag.now : drag.start));
      return true;
    });
  on("wheel", (event) => {
    if (!inside(place(event)) || !home) return false;
    event.preventDefault();
    zoom(place(event), place(event), Math.exp(event.deltaY * (event.deltaMode ? 0.05 : 0.002)));
    return true;
  });
  on("dblclick", () => home && fit());
  for (const range of [x_range, y_range]) range.change.connect(moved);

  let size;
  return {
    fit: () => home && fit(),
    update() {
      state = JSON.parse(reply.tags[0]);
      if (!state.home) return;
      const { x, y, width, height } = frame();
      if (!svg.isConnected) view.shadow_el.append(svg, sheet, ...grips, reset);
      for (const { style } of [svg, sheet]) Object.assign(style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
      Object.assign(reset.style, { left: `${x + 6}px`, top: `${y + height - 36}px` });
      const [newHome, newSize] = [String(state.home) !== String(home), String([width, height]) !== size];
      [home, size] = [state.home, String([width, height])];
      // A window that moved under a drag would carry the handle away from the pointer.
      if (drag && !newSize) return;
      if (newHome || (newSize && !zoomed())) fit();
      else if (newSize) {
        const [left, right, bottom, top] = shown();
        look([(left + right) / 2, (bottom + top) / 2], middle(), (right - left) / width);
      } else moved();
      if (drag?.now) sketch(drag.now);
      if (!drag && (!awaited || !state.parabola || awaited === String(state.parabola))) sketch((awaited = null));
    },
  };
}
