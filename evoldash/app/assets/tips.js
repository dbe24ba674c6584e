// One tip for the whole page, shown for a term under the pointer, a finger or the keyboard's focus.
if (!window.evoldashTip) {
  const tip = (window.evoldashTip = Object.assign(document.createElement("div"), { role: "tooltip", hidden: true }));
  tip.style.cssText =
    "position:fixed;z-index:98;box-sizing:border-box;width:max-content;max-width:min(440px,100vw - 16px);padding:8px 12px;" +
    "border-radius:6px;background:#22272e;color:#fff;outline:1px solid #9099a5;font:15px/1.5 sans-serif;pointer-events:none";
  document.body.append(tip);
  let shown;
  const show = (term) => {
    if (term === shown) return;
    tip.hidden = !(shown = term);
    if (!term) return;
    term.ariaDescription ||= term.title;
    term.removeAttribute("title");
    tip.innerHTML = term.dataset.tip;
    const [at, { width, height }] = [term.getBoundingClientRect(), tip.getBoundingClientRect()];
    tip.style.left = `${Math.max(8, Math.min(at.left, innerWidth - width - 8))}px`;
    tip.style.top = `${at.bottom + height + 12 < innerHeight ? at.bottom + 4 : at.top - height - 4}px`;
  };
  const under = (event) => event.composedPath().find((each) => each.matches?.(".term[data-tip]"));
  // A move of the focus within one shadow root is not heard out here, but the key that made it is.
  for (const name of ["mousemove", "click", "keyup"])
    addEventListener(name, (event) => show(event.key === "Escape" ? undefined : under(event)), true);
  for (const name of ["wheel", "touchmove"]) addEventListener(name, () => show(), { capture: true, passive: true });
}
