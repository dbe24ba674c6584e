// The control of a puzzle: three rings, with which a parabola [c0, c2, c3] is dragged.
const RINGS = ["tip", "spacing", "bend"];
const APART = 32; // pixels
const plain = (number, digits) => number.toLocaleString("en", { maximumSignificantDigits: digits }).replace("-", "−");

// No ring leaves the window, and so no node leaves the table.
function confined({ window: [left, right], tips, spacings, rings }, [c0, c2, c3]) {
  [c0, c2] = [within(c0, ...tips), within(c2, ...spacings)];
  const lever = (rings[2] * c2) ** 2 / 2;
  return [c0, c2, within(c3, (left - c0) / lever, (right - c0) / lever)].map((c) => Number(c.toPrecision(5)));
}

function readingOf(puzzle, [c0, , c3], { sum, error, needed }) {
  const { most, exact, pole, tolerance } = puzzle;
  const percent = (share) => (share < 1e-8 ? "next to nothing" : `${plain(100 * share, 2)}%`);
  if (!needed && c3 > 0) return "This contour climbs the wall, so its integral is infinite.";
  const result = `${most} nodes give ${plain(sum, 5)}, and the true value is ${plain(exact, 5)}: off by ${percent(error)}.`;
  if (!needed && c0 <= pole) return `${result} No number of nodes will do.`;
  const luck = error <= tolerance && !(needed <= most) ? " That is luck." : "";
  return `${result}${luck} Fewest nodes that will do: <b>${needed ?? `over ${puzzle.counts.at(-1)}`}</b>.`;
}

// The two pictures, with the points of all that moves.
function picturesOf({ pictures, table, window: [left, right, top], heights, nearest, rules, most }, parabola) {
  const across = (value, low, high) => (Number.isNaN(value) ? null : within((UNIT * (value - low)) / (high - low), -4 * UNIT, 4 * UNIT));
  const mirrored = (upper) => [...upper.map((s) => -s).reverse(), ...upper];
  const far = (1.35 * top) / parabola[1], last = rules.at(-1)[0].at(-1);
  const walk = mirrored(Array.from({ length: 120 }, (_, i) => nearest + (Math.min(far, last) - nearest) * (i / 119) ** 1.3));
  const nodes = mirrored(rules[most - 1][0]);
  const density = (s) => densityAt(table, parabola, Math.abs(s)), peak = density(nearest) * Math.exp(nearest ** 2);
  const onPlane = (places) => ({ x: places.map((s) => across(pointOn(parabola, s)[0], left, right)), y: places.map((s) => across(parabola[1] * s, -top, top)) });
  const against = (places, height) => ({ x: onPlane(places).y, y: places.map((s, i) => across(height(s, i) / Math.abs(peak), ...heights)) });
  const area = (part) => against([walk[0], ...walk, walk.at(-1)], (s, i) => (i % (walk.length + 1) ? part(density(s), 0) : 0));
  const moving = [
    { "the path": onPlane(walk), nodes: onPlane(nodes) },
    {
      integrand: against(walk, density), nodes: against(nodes, density), adds: area(Math.max), subtracts: area(Math.min),
      "their Gaussian": against(walk, (s) => peak * Math.exp(-s * s)),
    },
  ];
  const titles = [`Tip ${plain(parabola[0], 3)}, spacing ${plain(parabola[1], 2)}, bend ${plain(0 - parabola[2], 2)}`, pictures[1].title];
  return pictures.map((picture, i) => ({ ...picture, title: titles[i], items: picture.items.map((item) => ({ ...item, ...moving[i][item.label] })) }));
}

function rings({ puzzle }, start, { changed, tried }) {
  const shown = stage("puzzle"), [left, right, top] = puzzle.window;
  const asked = ["c0", "c2", "c3"].map((name, i) => (Number.isFinite(start[name]) ? start[name] : puzzle.start[i]));
  let parabola = confined(puzzle, asked), verdict, allowed, offset, resting;

  const placeOf = (ring) => pointOn(parabola, puzzle.rings[ring]);
  function moveTo(ring, [x, y]) {
    clearTimeout(resting);
    const [c0, c2, c3] = parabola, at = puzzle.rings[ring];
    parabola = confined(puzzle, [[x, c2, c3], [c0, y / at, c3], [c0, c2, (2 * (x - c0)) / (at * c2) ** 2]][ring]);
    update();
  }
  function under(event) {
    const [x, y] = shown.panels[0].view.placeOf(event);
    return [left + (x / UNIT) * (right - left), ((2 * y) / UNIT - 1) * top];
  }
  // Their edges may overlap. The nearest is meant, unless one is taken by its name.
  function take(event) {
    if (!allowed) return tried("First make your guess.");
    const gaps = grips.map((grip) => {
      const { x, y, width, height } = grip.getBoundingClientRect();
      return event.target.parentNode === grip ? 0 : Math.hypot(x + width / 2 - event.clientX, y + height / 2 - event.clientY);
    });
    const ring = gaps.indexOf(Math.min(...gaps));
    offset = under(event).map((v, i) => placeOf(ring)[i] - v);
    grips[ring].setPointerCapture(event.pointerId);
  }
  const release = () => verdict.reached && tried("");
  const grips = RINGS.map((name, ring) => {
    const grip = make("div", { className: `ring ${name}`, tabIndex: 0, role: "slider", ariaLabel: `Ring: ${name}` }, make("span", {}, `${name} ${ring === 1 ? "↕" : "↔"}\ufe0e`));
    grip.style.setProperty("--thing", puzzle.colour);
    grip.onpointerdown = take;
    grip.onpointermove = (event) => grip.hasPointerCapture(event.pointerId) && moveTo(ring, under(event).map((v, i) => v + offset[i]));
    grip.onlostpointercapture = release;
    grip.onkeydown = (event) => {
      const sign = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
      if (!sign || event.altKey) return;
      event.preventDefault();
      if (!allowed) return;
      moveTo(ring, placeOf(ring).map((v) => v + (sign * top) / (event.shiftKey ? 250 : 50)));
      // Passing a good place on the way is not finding it.
      resting = setTimeout(release, 800);
    };
    return grip;
  });
  function pixelAt(s) {
    const [x, y] = pointOn(parabola, s);
    return shown.panels[0].view.toRoom((UNIT * (x - left)) / (right - left), (UNIT * (y / top + 1)) / 2) ?? [];
  }
  // A ring that would lie on the tip is drawn further along the path.
  function placeGrips() {
    const tip = pixelAt(0), isClose = (s) => Math.hypot(...pixelAt(s).map((v, i) => v - tip[i])) < APART;
    grips.forEach((grip, ring) => {
      let s = puzzle.rings[ring];
      while (ring && Math.abs(s) < 10 && isClose(s)) s *= 1.02;
      const [across, down] = pixelAt(s), value = (ring === 2 ? -1 : 1) * parabola[ring];
      Object.assign(grip.style, { left: `${across}px`, top: `${down}px` });
      grip.ariaValueNow = grip.ariaValueText = value.toPrecision(5);
    });
  }
  function update() {
    verdict = judged(puzzle, parabola);
    const [c0, c2, c3] = parabola, knobs = { c0, c2, c3 };
    changed({ reading: readingOf(puzzle, parabola, verdict), link: `${puzzle.link}&${new URLSearchParams(knobs)}`, knobs });
    shown.show(picturesOf(puzzle, parabola), puzzle.key);
    const [plane] = shown.panels;
    if (!grips[0].parentNode) plane.room.append(...grips), (plane.drawn = placeGrips)();
  }
  return {
    stage: shown.element,
    element: "",
    update,
    allow: (now) => grips.forEach((grip) => (grip.ariaDisabled = String(!(allowed = now)))),
    focus: () => grips[0].focus({ preventScroll: true }),
    solve: () => update((parabola = confined(puzzle, puzzle.solution))),
  };
}
