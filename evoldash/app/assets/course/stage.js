// A scene's pictures and their one key. Pointing at one marks the same step of the walk in all.
function stage(layout) {
  const [grid, key] = [make("div", { className: "pictures" }), make("div", { className: "key" })];
  const panels = [];
  let step;
  const pointAt = (to) => panels.forEach(({ view }) => view.pointAt((step = to)));

  function panelFor({ kind }) {
    const [title, room] = [make("figcaption"), make("div", { className: "room" })];
    const panel = { title, room, view: (kind === "surface" ? surfaceIn : chartIn)(room), drawn() {} };
    grid.append(make("figure", { className: kind }, title, room));
    room.onpointermove = room.onpointerdown = (event) => pointAt(event.target.closest(".ring") ? undefined : panel.view.stepAt(event));
    // A finger leaves as soon as it is lifted, and what it pointed at should stay.
    room.onpointerleave = (event) => event.pointerType === "touch" || pointAt();
    room.onpointercancel = () => pointAt();
    new ResizeObserver(() => (panel.view.draw(), panel.view.pointAt(step), panel.drawn())).observe(room);
    return panel;
  }

  return {
    element: make("div", { className: "scene" }, grid, key),
    panels,
    show(pictures, entries) {
      grid.dataset.layout = layout ?? ["one", "two"][pictures.length - 1] ?? "walk";
      grid.style.setProperty("--rows", pictures.length - 2);
      key.innerHTML = entries.map(keyEntry).join("");
      pictures.forEach((picture, i) => ((panels[i] ??= panelFor(picture)).title.innerHTML = picture.title));
      panels.forEach(({ title, room, view, drawn }, i) => {
        if (pictures[i].kind === "chart") room.firstChild.ariaLabel = title.textContent || "A drawing";
        view.draw(pictures[i]);
        view.pointAt(step);
        drawn();
      });
    },
  };
}
