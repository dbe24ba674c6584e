// In the dashboard, the server sends each lesson when it is opened, and then hears nothing of it.
export function render({ model }) {
  const act = (action) => (value) => model.send_msg({ action, value: typeof value === "string" ? value : null });
  const { element, show } = course(model.contents, { open: act("open"), lab: act("lab"), close: act("close") });
  let shown;
  model.on("resets", () => update((progress.knobs = {}), (shown = null)));
  function update() {
    const wanted = JSON.stringify(model.knobs) + model.lesson;
    if (!model.lesson || wanted === shown) return;
    const lesson = unpacked(JSON.parse(model.lesson));
    shown = wanted;
    show(lesson, model.knobs[lesson.key]);
  }
  for (const name of ["lesson", "knobs"]) model.on(name, update);
  update();
  return element;
}
