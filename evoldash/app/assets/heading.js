// The server's HTML, with buttons that report back. What is open or focused stays so when it changes.
export function render({ model }) {
  const root = Object.assign(document.createElement("div"), { className: "live" });
  const open = (name) => root.querySelector(`.${name}`)?.open;
  function update() {
    const opened = ["details", "more"].filter(open);
    const focused = root.getRootNode().activeElement?.dataset.key;
    root.innerHTML = model.markup;
    for (const name of opened) root.querySelector(`.${name}`)?.setAttribute("open", "");
    if (focused) root.querySelector(`[data-key="${focused}"]`)?.focus({ preventScroll: true });
  }
  root.onclick = ({ target }) => {
    const key = target.closest(":is(button, input)[data-key]")?.dataset.key;
    if (key) model.send_msg(key);
  };
  const close = () => root.querySelector(".more")?.removeAttribute("open");
  // During a drag the height holds, since one more line would move the plane under the pointer.
  const press = (event) => {
    if (event.composedPath().includes(root)) return;
    close();
    root.style.cssText = `height: ${root.getBoundingClientRect().height}px; overflow: clip`;
  };
  const release = () => (root.style.cssText = "");
  const listeners = Object.entries({ pointerdown: press, pointerup: release, pointercancel: release });
  root.addEventListener("keydown", (event) => event.key === "Escape" && close());
  for (const each of listeners) addEventListener(...each, true);
  model.on("remove", () => listeners.forEach((each) => removeEventListener(...each, true)));
  model.on("markup", update);
  update();
  return root;
}
