// A surface in three dimensions, painted from back to front. A drag or the arrow keys turn it.
const SHAPE = [0.85, 1.15, 0.85];

export function render({ model }) {
  const canvas = Object.assign(document.createElement("canvas"), { tabIndex: 0, role: "application" });
  canvas.ariaLabel = "The size of F over the complex plane, with a saddle between a pole and a wall. Arrow keys turn it.";
  canvas.style.cssText = "position:absolute;inset:0;width:100%;height:100%;touch-action:pan-y;cursor:grab";
  let turn = -0.5, tilt = 0.55, asked, last;

  function paint() {
    asked = false;
    const { columns, heights, colours, names, ticks } = model.ground ?? {};
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!heights || !width) return;
    Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    const scale = Math.min(width / 2.85, height / 2.45), type = Math.max(13, scale / 13);
    Object.assign(pen, { lineJoin: "round", lineCap: "round", textAlign: "center", font: `${type}px sans-serif` });

    // Gives the place on the screen, and the distance along the ground, by which things are sorted.
    function project(point) {
      const [x, y, up] = point.map((v, i) => v * SHAPE[i]);
      const [right, away] = [x * Math.cos(turn) + y * Math.sin(turn), y * Math.cos(turn) - x * Math.sin(turn)];
      const rise = away * Math.sin(tilt) + (up - 0.3) * Math.cos(tilt);
      return [width / 2 + scale * right, height / 2 - scale * rise, away];
    }
    function trace(points) {
      pen.beginPath();
      for (const [x, y] of points) pen.lineTo(x, y);
    }
    function stroke(points, strokeStyle, lineWidth) {
      trace(points);
      Object.assign(pen, { strokeStyle, lineWidth }).stroke();
    }
    const write = (text, [x, y]) => Object.assign(pen, { fillStyle: model.ink }).fillText(text, x, y);

    const rows = heights.length / columns, pieces = [];
    const corners = heights.map((up, k) =>
      project([(2 * (k % columns)) / (columns - 1) - 1, (2 * Math.floor(k / columns)) / (rows - 1) - 1, up]),
    );
    colours.forEach((colour, cell) => {
      const k = cell + Math.floor(cell / (columns - 1));
      const outline = [k, k + 1, k + columns + 1, k + columns].map((i) => corners[i]);
      const slopes = [(heights[k + 1] - heights[k]) * columns / 2, (heights[k + columns] - heights[k]) * rows / 2];
      const light = 0.68 + (0.36 * (0.25 * slopes[0] + 0.45 * slopes[1] + 0.85)) / Math.hypot(...slopes, 1);
      const shade = (more) => `rgb(${colour.map((v) => v * light * more)})`;
      pieces.push([(outline[0][2] + outline[2][2]) / 2, () => {
        stroke([...outline, outline[0]], shade(0.88), 1);
        Object.assign(pen, { fillStyle: shade(1) }).fill();
      }]);
    });
    for (const { z, colour, dotted } of model.paths)
      z.map(project).forEach((here, i, all) => {
        const draw = () => stroke(dotted ? [here, [here[0] + 0.1, here[1]]] : [all[i - 1], here], colour, 4.5);
        if (i && !(dotted && i % 4)) pieces.push([here[2] - 0.06, draw]);
      });
    for (const [, draw] of pieces.sort((a, b) => b[0] - a[0])) draw();

    const [front, side] = [Math.cos(turn) > 0 ? -1 : 1, Math.sin(turn) > 0 ? 1 : -1];
    for (const [across, text] of ticks) write(text, project([across, 1.12 * front, -0.05]));
    write("Re z", project([0, 1.32 * front, -0.1]));
    write("Im z", project([1.25 * side, 0, -0.05]));
    for (const [name, point] of Object.entries(names)) {
      const [foot, head] = [project(point), project([point[0], point[1], 1.12])];
      stroke([foot, head], model.ink, 1);
      write(name, [head[0], head[1] - (name === "pole" ? 4 : type + 4)]);
    }
    pen.textAlign = "left";
    model.paths.forEach(({ label, colour, dotted }, i) => {
      const y = height - 8 - 1.3 * type * i;
      pen.setLineDash(dotted ? [0.1, 8] : []);
      stroke([[10, y - 4], [35, y - 4]], colour, 4.5);
      write(label, [44, y]);
    });
    canvas.dataset.turn = turn.toFixed(2);
  }
  const repaint = () => asked || (asked = requestAnimationFrame(paint));
  function move(right, down) {
    [turn, tilt] = [turn - right / 120, Math.min(Math.max(tilt + down / 120, 0.1), Math.PI / 2)];
    repaint();
  }
  canvas.onpointerdown = (event) => canvas.setPointerCapture((last = event).pointerId);
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    move(event.clientX - last.clientX, event.clientY - last.clientY);
    last = event;
  };
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: [-15, 0], ArrowRight: [15, 0], ArrowUp: [0, -15], ArrowDown: [0, 15] }[event.key];
    if (step) move(...step), event.preventDefault();
  };
  new ResizeObserver(repaint).observe(canvas);
  for (const name of ["ground", "paths", "ink"]) model.on(name, repaint);
  return canvas;
}
