// A form for the ranges of a plot's axes. The server reads what is typed, and keeps it.
const view = Bokeh.index.find_one(figure);
if (view) (view.ranges_form ??= form(view)).update(JSON.parse(reply.tags[0]));

function form(view) {
  const make = (tag, values, ...children) => {
    const made = Object.assign(document.createElement(tag), values);
    made.append(...children);
    return made;
  };
  const icon = make("button", { className: "ranges", title: "Type the ranges of the axes", ariaLabel: "Axis ranges", ariaHasPopup: "dialog" });
  icon.innerHTML = '<svg viewBox="0 0 16 16"><path d="M4 1v11h11M1.5 3.5H4M1.5 8H4M8 12v2.5M12.5 12v2.5"/></svg>';
  icon.onclick = () => (sheet ? close() : open("x"));
  const style = make("style", {}, css);
  let typed, sheet, awaited;

  // On an axis, and not at the end of a drag.
  let pressed;
  view.el.addEventListener("pointerdown", (event) => (pressed = [event.clientX, event.clientY]), true);
  view.el.addEventListener("click", (event) => {
    if (!pressed || Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) > 8) return;
    const box = view.el.getBoundingClientRect();
    const [x, y] = [event.clientX - box.x, event.clientY - box.y];
    const hit = (name) => Bokeh.index.find_one(axis(name))?.bbox.contains(x, y);
    const name = ["x", "y"].find(hit);
    if (name && !sheet && !event.composedPath().includes(icon)) open(name);
  });
  const axis = (name) => figure[name === "x" ? "below" : "left"].find((each) => "axis_label" in each);

  // It lies in the page's body, where no small plot clips it, and no notebook takes its keys.
  function open(first) {
    const fields = {}, rows = ["x", "y"].flatMap((name) => {
      const [label, range] = [axis(name).axis_label || name, figure[`${name}_range`]];
      fields[name] = [range.start, range.end].map((now, end) => make("input", {
        value: typed[name][end], placeholder: brief(now), name: `${name}-${end ? "to" : "from"}`,
        ariaLabel: `${label} ${end ? "to" : "from"}`, autocomplete: "off", autocapitalize: "off", spellcheck: false,
      }));
      return [make("b", {}, label), fields[name][0], "to", fields[name][1]];
    });
    const send = (text) => {
      awaited = Math.random();
      request.tags = [JSON.stringify({ serial: awaited, texts: { x: fields.x.map(text), y: fields.y.map(text) } })];
    };
    const problem = make("p", { role: "alert" });
    const hint = make("small", {}, view.gestures ? "Both axes keep one scale." : "An empty end is automatic.");
    const clear = make("button", { type: "button", onclick: () => send(() => "") }, "Clear");
    const content = make("form", { role: "dialog", ariaLabel: "Axis ranges" }, ...rows, problem, make("footer", {}, hint, clear, make("button", {}, "Apply")));
    content.onsubmit = (event) => (event.preventDefault(), send((field) => field.value));
    sheet = make("div", { className: "axis-ranges", popover: "manual", problem });
    sheet.attachShadow({ mode: "open" }).append(make("style", {}, css), content);
    for (const name of ["paper", "ink", "faint"]) sheet.style.setProperty(`--ed-${name}`, getComputedStyle(view.el).getPropertyValue(`--ed-${name}`));
    document.body.append(sheet);
    sheet.showPopover();
    const { right, bottom } = icon.getBoundingClientRect();
    const within = (place, room) => `${Math.max(8, Math.min(place, room - 8))}px`;
    sheet.style.left = within(right + 28 - sheet.offsetWidth, innerWidth - sheet.offsetWidth);
    sheet.style.top = within(bottom + 4, innerHeight - sheet.offsetHeight - 50);
    sheet.onkeydown = (event) => {
      event.stopPropagation();
      if (event.key === "Escape") close();
      // Beyond its last button lies the end of the page.
      const stops = [...content.elements], edge = stops.at(event.shiftKey ? 0 : -1);
      if (event.key === "Tab" && edge.matches(":focus")) (event.preventDefault(), stops.at(event.shiftKey ? -1 : 0).focus());
    };
    addEventListener("pointerdown", elsewhere, true);
    fields[first][0].focus();
    fields[first][0].select();
  }
  function elsewhere(event) {
    if (![sheet, icon].some((each) => event.composedPath().includes(each))) close();
  }
  function close() {
    removeEventListener("pointerdown", elsewhere, true);
    sheet?.remove();
    sheet = awaited = null;
    icon.focus({ preventScroll: true });
  }
  function brief(number) {
    const short = Number(number.toPrecision(4));
    return short && !(Math.abs(short) >= 1e-3 && Math.abs(short) < 1e5) ? short.toExponential() : String(short);
  }

  return {
    update(state) {
      if (!icon.isConnected) view.shadow_el.append(style, icon);
      const answered = sheet && state.serial === awaited;
      const changed = typed && JSON.stringify(typed) !== JSON.stringify(state.typed);
      typed = state.typed;
      const [x, y] = [typed.x, typed.y].map((ends) => ends.map((text) => (text ? Number(text) : null)));
      const any = [...x, ...y].some((end) => end !== null);
      icon.classList.toggle("typed", any);
      // The complex plane moves itself, to the least window that holds them.
      view.typed_window = any ? ([left, right, top]) => [...held(x, left, right), ...held(y, -top, top)] : null;
      if (changed || (answered && !state.problem)) view.gestures?.fit();
      if (answered) state.problem ? (sheet.problem.textContent = state.problem) : close();
    },
  };

  // An axis with no typed end asks for no room, so that the other one fills the frame.
  function held([low, high], usualLow, usualHigh) {
    const span = usualHigh - usualLow;
    if (low === null && high === null) return [usualLow + span / 2, usualLow + span / 2];
    return [low ?? (usualLow < high ? usualLow : high - span), high ?? (usualHigh > low ? usualHigh : low + span)];
  }
}
