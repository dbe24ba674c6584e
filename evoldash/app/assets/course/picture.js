// A chart as SVG. Its places run from 0 to UNIT along each axis: see app/course/drawing.py.
const UNIT = 4000;
const DASHES = { solid: "none", dashed: "7 5", dotted: "1 5", dashdot: "9 4 2 4" };

// `points` are pixels, or null for a gap. `zoom` widens the strokes on a large screen.
function shape({ type, label, colour, dash, width, align, nudge }, points, zoom = 1) {
  const seen = points.filter(Boolean), size = width * zoom;
  const path = (d, style) => `<path data-label="${label}" d="${d}" style="${style}"/>`;
  const stroke = (wide) => `fill:none;stroke:${colour};stroke-width:${wide};stroke-linecap:round;stroke-linejoin:round`;
  const line = () => points.map((p, i) => (p ? (points[i - 1] ? "L" : "M") + p : "")).join("");
  switch (type) {
    case "area": return path(line(), `fill:${colour}`);
    case "line": return path(line(), `${stroke(size)};stroke-dasharray:${DASHES[dash]}`);
    case "dots": return path(seen.map((p) => `M${p}h0`).join(""), stroke(size));
    case "crosses": return path(seen.map((p) => `M${p}m${-size / 2},${-size / 2}l${size},${size}m0,${-size}l${-size},${size}`).join(""), stroke(1.6 * zoom));
    default: {
      const [[x, y]] = seen, anchor = { left: "start", center: "middle", right: "end" }[align];
      return `<text class="named" x="${x + zoom * nudge[0]}" y="${y - zoom * nudge[1]}" text-anchor="${anchor}" style="fill:${colour}">${label}</text>`;
    }
  }
}

function keyEntry(entry) {
  const points = { area: [[0, 1], [20, 1], [20, 11], [0, 11]], line: [[2, 6], [20, 6]] }[entry.type] ?? [[10, 6]];
  const sign = shape({ ...entry, label: "", width: Math.min(entry.width, entry.type === "line" ? 3 : 8) }, points);
  return `<span><svg viewBox="0 0 22 12" aria-hidden="true">${sign}</svg>${entry.label}</span>`;
}

// The plot's box in pixels, and the places at its edges. A plane keeps one scale, and shows more of itself.
function frameOf({ x, y, aspect, painted = [0, UNIT, 0, UNIT] }, room, type) {
  const longest = y ? Math.max(aspect ? 0 : 4, ...y.ticks.map(([, text]) => text.length)) : 0;
  const [left, top] = y ? [(0.56 * longest + 0.5) * type, 0.4 * type] : [0, 0];
  const [across, up] = [room.width - left - (x ? 0.7 * type : 0), room.height - top - (x?.label ? 2.6 * type : 0.4 * type)];
  if (!aspect) return { left, top, width: across, height: up, x: [0, UNIT], y: [0, UNIT] };
  const tall = Math.min(across / aspect, up), wide = tall * aspect;
  const span = (pixels, whole, low, high) => {
    const half = Math.min((UNIT * pixels) / whole / 2, UNIT / 2 - low, high - UNIT / 2);
    return [[UNIT / 2 - half, UNIT / 2 + half], (2 * half * whole) / UNIT];
  };
  const [[xs, width], [ys, height]] = [span(across, wide, ...painted.slice(0, 2)), span(up, tall, ...painted.slice(2))];
  return { left: left + (across - width) / 2, top: top + (up - height) / 2, width, height, x: xs, y: ys };
}

function chartIn(room) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.innerHTML = '<g class="axes"></g><svg><image preserveAspectRatio="none"/><g></g><circle class="pointed"/></svg>';
  svg.setAttribute("role", "img");
  room.append(svg);
  const [axes, inner] = svg.children, [image, layer, ring] = inner.children;
  const set = (element, values) => Object.entries(values).forEach(([name, value]) => element.setAttribute(name, value));
  let frame, picture;

  const share = (place, [low, high]) => (place - low) / (high - low);
  const pixel = (x, y) => [frame.width * share(x, frame.x), frame.height * (1 - share(y, frame.y))].map((v) => Math.round(10 * v) / 10);
  const pixels = ({ x, y }) => x.map((each, i) => (each === null || y[i] === null ? null : pixel(each, y[i])));
  const trace = () => picture.items.filter((item) => item.linked).flatMap(pixels);
  const inFrame = ({ clientX, clientY }) => {
    const box = room.getBoundingClientRect();
    return [clientX - box.x - frame.left, clientY - box.y - frame.top];
  };

  // Ticks that would touch are thinned out, from the one at zero.
  function ticksOf(axis, range, length, needed) {
    const seen = axis.ticks.map(([at, text]) => [length * share(at, range), text]).filter(([at]) => at > -1 && at < length + 1);
    const gaps = seen.slice(1).map(([at], i) => at - seen[i][0]), zero = Math.max(seen.findIndex(([, text]) => text === "0"), 0);
    const every = Math.ceil(Math.max(...seen.map(([, text]) => needed(text))) / Math.min(...gaps)) || 1;
    return seen.filter((_, i) => (i - zero) % every === 0);
  }
  function drawAxes({ x, y, image }, type) {
    const { left, top, width, height } = frame, bottom = top + height, parts = [];
    const text = (words, x, y, anchor) => parts.push(`<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`);
    const rule = (d) => parts.push(`<path class="${image ? "edge" : "grid"}" d="${d}"/>`);
    for (const [at, words] of ticksOf(x, frame.x, width, (words) => (0.56 * words.length + 0.5) * type)) {
      rule(`M${left + at},${bottom}v${image ? 3 : -height}`);
      if (x.label) text(words, left + at, bottom + 0.8 * type, "middle");
    }
    for (const [at, words] of ticksOf(y, frame.y, height, () => 1.15 * type)) {
      rule(`M${left},${bottom - at}h${image ? -3 : width}`);
      text(words, left - 0.35 * type, bottom - at, "end");
    }
    text(x.label, left + width / 2, bottom + 1.95 * type, "middle");
    text(y.label, left + 0.3 * type, top + 0.8 * type, "start");
    return `${parts.join("")}<path class="edge" d="M${left},${top}h${width}v${height}h${-width}z"/>`;
  }

  return {
    draw(shown = picture) {
      picture = shown;
      const box = room.getBoundingClientRect(), type = parseFloat(getComputedStyle(svg).fontSize);
      if (!(box.width > 0 && box.height > 0)) return;
      frame = frameOf(picture, box, type);
      const zoom = within(type / 13, 0.9, 2);
      set(inner, { x: frame.left, y: frame.top, width: Math.max(frame.width, 0), height: Math.max(frame.height, 0) });
      set(ring, { r: 8 * zoom });
      axes.innerHTML = picture.x ? drawAxes(picture, type) : "";
      layer.innerHTML = picture.items.map((item) => shape(item, pixels(item), zoom)).join("");
      for (const text of layer.querySelectorAll("text")) {
        const { x, width } = text.getBBox();
        set(text, { dx: within(x, 1, frame.width - width - 1) - x });
      }
      if (picture.image) {
        const [[x, y], [right, bottom]] = [pixel(picture.painted[0], picture.painted[3]), pixel(picture.painted[1], picture.painted[2])];
        set(image, { x, y, width: right - x, height: bottom - y });
        if (image.getAttribute("href") !== picture.image) set(image, { href: picture.image });
      }
    },
    // The step of the walk that the pointer is nearest to.
    stepAt(event) {
      const [x, y] = inFrame(event);
      const gaps = trace().map((p) => (p ? Math.hypot(p[0] - x, picture.image ? p[1] - y : 0) : Infinity));
      return gaps.length ? gaps.indexOf(Math.min(...gaps)) : undefined;
    },
    pointAt(step) {
      const place = frame && trace()[step];
      ring.style.display = place ? "" : "none";
      if (place) set(ring, { cx: place[0], cy: place[1] });
    },
    // From a place to pixels in `room`, and from a pointer to a place.
    toRoom: (x, y) => frame && pixel(x, y).map((v, i) => v + [frame.left, frame.top][i]),
    placeOf(event) {
      const [x, y] = inFrame(event), along = (part, [low, high]) => low + part * (high - low);
      return [along(x / frame.width, frame.x), along(1 - y / frame.height, frame.y)];
    },
  };
}
