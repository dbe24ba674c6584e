// A surface in three dimensions, painted from back to front. A drag or the arrow keys turn it.
const SHAPE = [0.85, 1.15, 0.85];

function surfaceIn(room) {
  const canvas = make("canvas", { tabIndex: 0, role: "application" });
  canvas.ariaLabel = "The size of F over the complex plane, with a pole's chimney and a wall. Arrow keys turn it.";
  room.append(canvas);
  let turn = -0.5, tilt = 0.55, picture, last;

  function draw(shown = picture) {
    picture = shown;
    const { columns, heights, colours, names, ticks } = picture.ground;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight], style = getComputedStyle(canvas);
    if (!(width && height)) return;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = canvas.getContext("2d"), type = parseFloat(style.fontSize);
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", textAlign: "center", textBaseline: "middle", font: `${type}px sans-serif` });
    const scale = Math.min((width - 4.5 * type) / 2.8, (height - 2 * type) / 2.4);

    // Gives the place on the screen, and the distance along the ground, by which things are sorted.
    function project(point) {
      const [x, y, up] = point.map((v, i) => v * SHAPE[i]);
      const [right, away] = [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)];
      const rise = away * Math.sin(tilt) + (up - 0.3) * Math.cos(tilt);
      return [width / 2 + scale * right, height / 2 - scale * rise, away];
    }
    function stroke(points, strokeStyle, lineWidth) {
      pen.beginPath();
      for (const [x, y] of points) pen.lineTo(x, y);
      Object.assign(pen, { strokeStyle, lineWidth }).stroke();
    }
    const rule = (...points) => stroke(points.map(project), style.color, 1);
    const write = (text, [x, y], right = 0, up = 0) => Object.assign(pen, { fillStyle: style.color }).fillText(text, x + right * type, y - up * type);

    const rows = heights.length / columns, pieces = [];
    const corners = heights.map((up, k) => project([(2 * (k % columns)) / (columns - 1) - 1, (2 * Math.floor(k / columns)) / (rows - 1) - 1, up]));
    colours.forEach((colour, cell) => {
      const k = cell + Math.floor(cell / (columns - 1));
      const outline = [k, k + 1, k + columns + 1, k + columns].map((i) => corners[i]);
      const slopes = [((heights[k + 1] - heights[k]) * columns) / 2, ((heights[k + columns] - heights[k]) * rows) / 2];
      const light = 0.68 + (0.36 * (0.25 * slopes[0] + 0.45 * slopes[1] + 0.85)) / Math.hypot(...slopes, 1);
      const shade = (more) => `rgb(${colour.map((v) => Math.round(v * light * more))})`;
      pieces.push([(outline[0][2] + outline[2][2]) / 2, () => {
        stroke([...outline, outline[0]], shade(0.88), 1);
        Object.assign(pen, { fillStyle: shade(1) }).fill();
      }]);
    });
    picture.path.map(project).forEach((here, i, all) => i && pieces.push([here[2] - 0.06, () => stroke([all[i - 1], here], picture.colour, type / 3)]));
    for (const [, paint] of pieces.sort((a, b) => b[0] - a[0])) paint();

    // The floor's axes run along its two near edges, and that of the height stands at its left corner.
    const [front, side] = [Math.cos(turn) > 0 ? -1 : 1, Math.sin(turn) > 0 ? 1 : -1], out = type / scale;
    rule([-side, front, 0], [side, front, 0], [side, -front, 0]);
    const edges = [(at, gap) => [at, front * (1 + gap / SHAPE[1]), 0], (at, gap) => [side * (1 + gap / SHAPE[0]), at, 0]];
    edges.forEach((beside, axis) => {
      for (const [at, text] of ticks[axis]) rule(beside(at, 0), beside(at, 0.4 * out)), write(text, project(beside(at, 1.3 * out)));
      write(["Re z", "Im z"][axis], project(beside([0, 0.4 * front][axis], 2.7 * out)));
    });
    const [foot] = [[-side, front], [side, -front]].sort((a, b) => project([...a, 0])[0] - project([...b, 0])[0]);
    if (tilt < 1.2) {
      rule([...foot, 0], [...foot, 1]);
      for (const [up, text] of ticks[2]) write(`${text} –`, project([...foot, up]), -0.65);
      write("|F|", project([...foot, 1]), 0, 0.8);
    }
    for (const [name, [x, y]] of Object.entries(names)) write(name, project([x, y, 1]), 0, 0.9);
    canvas.dataset.turn = turn.toFixed(2);
  }

  let asked;
  function move(right, down) {
    [turn, tilt] = [turn - right / 120, within(tilt + down / 120, 0.1, Math.PI / 2)];
    asked ||= requestAnimationFrame(() => draw(picture, (asked = 0)));
  }
  canvas.onpointerdown = (event) => canvas.setPointerCapture((last = event).pointerId);
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    // A finger that goes up or down is scrolling.
    move(event.clientX - last.clientX, event.pointerType === "touch" ? 0 : event.clientY - last.clientY);
    last = event;
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
    if (step) move(...step), event.preventDefault();
  };
  return { draw, stepAt() {}, pointAt() {} };
}
