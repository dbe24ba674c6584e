// The control of a lesson whose scenes were all computed beforehand. `start` may move its knobs.
function sliders({ knobs, scenes }, start, { changed, tried }) {
  const shown = stage();
  const inputs = knobs.map(({ name, label, stops, start: usual }) => {
    const gaps = stops.map((stop) => Math.abs(stop - (Number.isFinite(start[name]) ? start[name] : usual)));
    const input = make("input", { type: "range", min: 0, max: stops.length - 1, ariaLabel: label, oninput: update });
    return Object.assign(input, { value: gaps.indexOf(Math.min(...gaps)) });
  });
  const values = knobs.map(() => make("b"));
  const scene = () => scenes[inputs.reduce((index, input, i) => index * knobs[i].stops.length + input.valueAsNumber, 0)];
  // Passing a stop on the way is not finding it, so a goal is tried only on request.
  const check = button("Check", () => tried(scene().lack), { className: "primary" });

  function update() {
    inputs.forEach((input, i) => (input.ariaValueText = values[i].textContent = knobs[i].texts[input.value]));
    changed({ ...scene(), knobs: Object.fromEntries(knobs.map(({ name, stops }, i) => [name, stops[inputs[i].value]])) });
    shown.show(scene().pictures, scene().key);
  }
  const rows = inputs.map((input, i) => make("label", {}, make("span", {}, `${knobs[i].label}: `, values[i]), input));
  return {
    stage: shown.element,
    element: make("div", { className: "knobs" }, ...rows, check),
    update,
    allow: (allowed) => [...inputs, check].forEach((each) => (each.disabled = !allowed)),
    focus: () => inputs[0].focus({ preventScroll: true }),
  };
}
