// A surface in three dimensions. A drag or the arrow keys turn it. Its points are those of course/pictures/relief.py.
const SHAPE = [0.85, 1.15, 0.85];

function surfaceIn(room) {
  // The path has a canvas of its own, so that a slider need not paint the ground again.
  const [under, canvas] = [make("canvas"), make("canvas", { tabIndex: 0, role: "application" })];
  canvas.ariaLabel = "The size of F over the complex plane, with a pole's chimney and a wall. Arrow keys turn it.";
  under.ariaHidden = "true";
  canvas.style.zIndex = 1;
  room.append(canvas, under);
  let turn = -0.5, tilt = 0.55, picture, painted, width, height, type, scale;

  // Gives the place on the screen, and the distance along the ground, by which things are sorted.
  function project(point) {
    const [x, y, up] = point.map((v, i) => v * SHAPE[i]);
    const [right, away] = [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)];
    const rise = away * Math.sin(tilt) + (up - 0.3) * Math.cos(tilt);
    return [width / 2 + scale * right, height / 2 - scale * rise, away];
  }
  function penOn(sheet) {
    const pen = Object.assign(sheet, { width: width * devicePixelRatio, height: height * devicePixelRatio }).getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    return Object.assign(pen, { lineJoin: "round", lineCap: "round", textAlign: "center", textBaseline: "middle", font: `${type}px sans-serif` });
  }
  function stroke(pen, points, strokeStyle, lineWidth) {
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
    Object.assign(pen, { strokeStyle, lineWidth }).stroke();
  }

  // From back to front.
  function paintGround(pen, { columns, heights, colours }) {
    const rows = heights.length / columns;
    const corners = heights.map((up, k) => project([(2 * (k % columns)) / (columns - 1) - 1, (2 * Math.floor(k / columns)) / (rows - 1) - 1, up]));
    const cells = colours.map((colour, cell) => [cell + Math.floor(cell / (columns - 1)), colour]);
    for (const [k, colour] of cells.sort(([a], [b]) => corners[b][2] - corners[a][2])) {
      const slopes = [((heights[k + 1] - heights[k]) * columns) / 2, ((heights[k + columns] - heights[k]) * rows) / 2];
      const light = 0.68 + (0.36 * (0.25 * slopes[0] + 0.45 * slopes[1] + 0.85)) / Math.hypot(...slopes, 1);
      const shade = (more) => `rgb(${colour.map((v) => Math.round(v * light * more))})`;
      stroke(pen, [k, k + 1, k + columns + 1, k + columns, k].map((i) => corners[i]), shade(0.88), 1);
      Object.assign(pen, { fillStyle: shade(1) }).fill();
    }
  }

  // The floor's axes run along its two near edges, and that of the height stands at its left corner.
  function paintAxes(pen, { names, ticks }, ink) {
    const rule = (...points) => stroke(pen, points.map(project), ink, 1);
    function write(text, point, right = 0, up = 0) {
      const [x, y] = project(point);
      Object.assign(pen, { fillStyle: ink }).fillText(text, x + right * type, y - up * type);
    }
    const [front, side] = [Math.cos(turn) > 0 ? -1 : 1, Math.sin(turn) > 0 ? 1 : -1], out = type / scale;
    rule([-side, front, 0], [side, front, 0], [side, -front, 0]);
    const edges = [(at, gap) => [at, front * (1 + gap / SHAPE[1]), 0], (at, gap) => [side * (1 + gap / SHAPE[0]), at, 0]];
    edges.forEach((beside, axis) => {
      for (const [at, text] of ticks[axis]) rule(beside(at, 0), beside(at, 0.4 * out)), write(text, beside(at, 1.3 * out));
      write(["Re z", "Im z"][axis], beside([0, 0.4 * front][axis], 2.7 * out));
    });
    const [foot] = [[-side, front], [side, -front]].sort((a, b) => project([...a, 0])[0] - project([...b, 0])[0]);
    if (tilt < 1.2) {
      rule([...foot, 0], [...foot, 1]);
      for (const [up, text] of ticks[2]) write(`${text} –`, [...foot, up], -0.65);
      write("|F|", [...foot, 1], 0, 0.8);
    }
    for (const [name, [x, y]] of Object.entries(names)) write(name, [x, y, 1], 0, 0.9);
  }

  // Whether the ground rises above the line from a point to the eye.
  function isHidden([x, y, up], { columns, heights }) {
    const rows = heights.length / columns, index = (at, count) => Math.round(((at + 1) * (count - 1)) / 2);
    for (let gone = 0.06; ; gone += 0.02) {
      const [across, along] = [x + (gone * Math.sin(turn)) / SHAPE[0], y - (gone * Math.cos(turn)) / SHAPE[1]];
      if (Math.max(Math.abs(across), Math.abs(along)) > 1) return false;
      if (heights[index(along, rows) * columns + index(across, columns)] > up + 0.02 + (gone * Math.tan(tilt)) / SHAPE[2]) return true;
    }
  }

  function draw(shown = picture) {
    const { ground, path, colour } = (picture = shown), style = getComputedStyle(canvas);
    [width, height, type] = [canvas.clientWidth, canvas.clientHeight, parseFloat(style.fontSize)];
    if (!(width && height)) return;
    scale = Math.min((width - 4.5 * type) / 2.8, (height - 2 * type) / 2.4);
    const wanted = String([turn, tilt, width, height, type, style.color, devicePixelRatio]);
    if (wanted !== painted) {
      const pen = penOn(under);
      paintGround(pen, ground);
      paintAxes(pen, ground, style.color);
      painted = wanted;
    }
    const pen = penOn(canvas);
    path.slice(1).forEach((point, i) => stroke(pen, [path[i], point].map(project), colour, isHidden(point, ground) ? 0.7 : type / 3));
    canvas.dataset.turn = turn.toFixed(2);
  }

  let asked, last;
  function move(right, down) {
    [turn, tilt] = [turn - right / 120, within(tilt + down / 120, 0.1, 1.56)];
    asked ||= requestAnimationFrame(() => ((asked = 0), draw()));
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
  // The axes are painted in the text's colour. A brief transition of it tells of a new theme.
  canvas.ontransitionend = () => draw();
  return { draw, stepAt() {}, pointAt() {} };
}
