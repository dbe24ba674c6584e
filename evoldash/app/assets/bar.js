// The bar at the top. On a page of its own, it also keeps the address, the keys and the connection.
const make = (tag, properties = {}, ...children) => {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
};
// Reads a note that the browser keeps, or writes it. Storage may be forbidden or full.
function remembered(key, value, storage = "localStorage") {
  try { return value === undefined ? window[storage].getItem(key) : window[storage].setItem(key, value); } catch { return null; }
}

export function render({ model, view }) {
  const act = (action, value = null) => model.send_msg({ action, value });
  const button = (text, onclick, more = {}) => make("button", { onclick, ...more }, text);
  const command = (text, action, title, more = {}) =>
    button(text, () => act(action), { title, ariaLabel: title, ...more });
  const page = () => view.el.getRootNode().host;

  let open = innerWidth >= 1000 && !model.state.presenting;
  const showDrawer = () => {
    page()?.style.setProperty("--ed-drawer", open && !model.state.lesson ? "flex" : "none");
    drawer.hidden = Boolean(model.state.lesson);
    drawer.ariaExpanded = open;
  };
  const drawer = button("☰ Controls", () => showDrawer((open = !open)), { ariaLabel: "Controls" });

  const tabs = make("nav");
  const menu = make("select", { ariaLabel: "View", onchange: () => act("view", menu.value) });
  menu.append(Object.assign(new Option("Course", ""), { hidden: true }));
  for (const [group, views] of model.groups)
    menu.append(make("optgroup", { label: group }, ...views.map(([key, label]) => new Option(label, key))));
  const undo = command("↶", "undo", "Undo");
  const redo = command("↷", "redo", "Redo");
  const theme = button("", () => act("theme"));
  const present = button("", () => act("mode"));
  // The course opens where it was left.
  const course = button("Course", () => act("course", remembered("evoldash-lesson")), { className: "course" });
  const tools = make("div", { className: "tools" }, undo, redo, command("Reset", "reset", "Reset"), present, theme);
  const more = button("⋯", () => tools.classList.toggle("open"), { className: "more", ariaLabel: "More" });

  let presenting = model.state.presenting;
  function update() {
    const { state } = model;
    const own = model.groups.find(([, views]) => views.some(([key]) => key === state.view));
    const tab = (text, key, on) => button(text, () => act("view", key), { ariaCurrent: String(on && !state.lesson) });
    tabs.replaceChildren(
      make("div", { className: "groups" }, ...model.groups.map((each) => tab(each[0], each[1][0][0], each === own))),
      make("div", { className: "views" }, ...own[1].map(([key, label]) => tab(label, key, key === state.view))),
    );
    menu.value = state.lesson ? "" : state.view;
    if (state.lesson) remembered("evoldash-lesson", state.lesson);
    [undo.disabled, redo.disabled] = [!state.can_undo, !state.can_redo];
    theme.textContent = state.dark ? "Light" : "Dark";
    present.textContent = state.presenting ? "End presentation" : "Present";
    if (presenting !== state.presenting) open = !(presenting = state.presenting) && innerWidth >= 1000;
    showDrawer();
  }
  model.on("state", update);
  model.on("after_render", update);
  update();
  if (model.whole_page) keepThePage(model, act, page);
  return make("header", {}, make("b", {}, "evoldash"), drawer, tabs, menu, more, tools, course);
}

function keepThePage(model, act, page) {
  const settingsInAddress = () => `${location.search.slice(1)}&${location.hash.slice(1)}`;
  const viewIn = (query) => String(["view", "lesson"].map((name) => new URLSearchParams(query.replace("#", "&")).get(name)));
  let timer;
  // A pause keeps a drag from flooding the browser. Each view and lesson has an entry, for Back and Forward.
  model.on("address", () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      const write = viewIn(model.address) === viewIn(settingsInAddress()) ? "replaceState" : "pushState";
      history[write](null, "", location.pathname + model.address);
    }, 100);
  });
  addEventListener("popstate", () => {
    clearTimeout(timer);
    act("open", settingsInAddress());
  });
  model.on("memory", () => remembered("evoldash", model.memory, "sessionStorage"));
  act("arrive", { rest: location.hash.slice(1), memory: remembered("evoldash", undefined, "sessionStorage") });

  addEventListener("keydown", (event) => {
    const target = event.composedPath()[0];
    const key = event.key.toLowerCase();
    const editing = target.matches?.("input[type=text], input:not([type]), textarea");
    if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y") && !(editing && target.edited)) {
      event.preventDefault();
      act(key === "y" || event.shiftKey ? "redo" : "undo");
    }
    const step = { arrowright: 1, pagedown: 1, arrowleft: -1, pageup: -1 }[key];
    // A presenter's clicker sends the page keys, and must work after a slider has been touched.
    const keeps = key.startsWith("page") ? "select, textarea" : "input, select, textarea, [role=slider], [role=application]";
    const free = !target.matches?.(keeps) && !event.altKey;
    if (step && free && (model.state.lesson || model.state.presenting)) {
      event.preventDefault();
      act("step", step);
    }
  });
  // Until it is entered, a field's text has the browser's own undo.
  addEventListener("input", (event) => (event.composedPath()[0].edited = true), true);
  for (const name of ["focusout", "keyup"])
    addEventListener(name, (event) => {
      if (name === "focusout" || event.key === "Enter") event.composedPath()[0].edited = false;
    }, true);
  watchTheServer(page);
  askForLeftovers(act);
}

// Panel 1.9 keeps a change in its queue if it is made just as the one before has been written, and
// sends it only with the next. So after the server's last change, the page asks for one more.
function askForLeftovers(act) {
  let timer;
  Bokeh.documents[0].on_change(({ sync, attr }) => {
    if (sync || attr === "echoes") return;
    clearTimeout(timer);
    timer = setTimeout(() => act("echo"), 500);
  });
}

function watchTheServer(page) {
  const banner = make("div", { role: "alert", hidden: true, className: "lost" },
    "The server is not answering, so the plots are out of date. This page will come back by itself, with the same settings.");
  banner.style.cssText = "position:fixed;top:0;left:0;right:0;z-index:99;padding:14px;background:#b34700;color:#fff;font:16px sans-serif";
  document.body.append(banner);
  let lost = false;
  const mark = (away) => {
    banner.hidden = !away;
    document.body.firstElementChild.style.cssText = away ? "opacity:0.35;filter:grayscale(1)" : "";
    if (page()) page().inert = lost;
  };
  Bokeh.documents[0].on_event("connection_lost", () => mark((lost = true)));
  // Asking for a file's headers costs the server nothing. A server that hangs, or a dead network, closes no socket.
  const probe = document.querySelector("script[src*='bokeh.min.js']").src;
  (async function ask() {
    const options = { method: "HEAD", cache: "no-store", signal: AbortSignal.timeout(6000) };
    const answered = await fetch(probe, options).then((response) => response.ok, () => false);
    if (answered && lost) return location.reload();
    mark(lost || !answered);
    setTimeout(ask, answered ? 3000 : 1000 + 1000 * Math.random());
  })();
}
