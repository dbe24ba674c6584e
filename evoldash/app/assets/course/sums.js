// A puzzle's sums. F comes as a table of Taylor series (course/tiles.py), and the rules as numbers.
function valueAt({ half, rate, root }, x, y) {
  let [tile, dx, dy] = [root, x, y - half];
  while (Array.isArray(tile)) {
    const [right, up] = [dx >= 0, dy >= 0];
    half /= 2;
    [tile, dx, dy] = [tile[right + 2 * up], dx - (right ? half : -half), dy - (up ? half : -half)];
  }
  if (!tile) return [0, 0];
  const [u, v] = [dx / half / Math.SQRT2, dy / half / Math.SQRT2];
  let [re, im] = [0, 0];
  for (let k = tile.re.length; k--; ) [re, im] = [re * u - im * v + tile.re[k], re * v + im * u + tile.im[k]];
  const [size, cos, sin] = [Math.exp(tile.size + rate * dx), Math.cos(rate * dy), Math.sin(rate * dy)];
  return [size * (re * cos - im * sin), size * (re * sin + im * cos)];
}

// Eq. 3.7, at the height t = c2·s.
const pointOn = ([c0, c2, c3], s) => [c0 + (c3 / 2) * (c2 * s) ** 2, c2 * s];

// Im(F dz/dt)/π, for both halves together (eq. 3.8).
function densityAt(table, parabola, s) {
  const [x, t] = pointOn(parabola, s), [re, im] = valueAt(table, x, t);
  return (re + im * parabola[2] * t) / Math.PI;
}

const sumOver = (table, parabola, [places, weights]) =>
  parabola[1] * places.reduce((sum, s, j) => sum + weights[j] * densityAt(table, parabola, s), 0);

// `needed` is the fewest nodes from which on the error stays within the tolerance, if any. It is
// found as in the lab: among `counts`, and then between two of them.
function judged({ table, rules, counts, exact, tolerance, most }, parabola) {
  const sums = rules.map((rule) => sumOver(table, parabola, rule));
  const errors = sums.map((sum) => Math.abs(sum / exact - 1));
  const holds = (count) => errors[count - 1] <= tolerance;
  let needed = counts[counts.findLastIndex((count) => !holds(count)) + 1];
  while (holds(needed - 1)) needed--;
  return { sums, sum: sums[most - 1], error: errors[most - 1], needed, reached: needed <= most };
}
