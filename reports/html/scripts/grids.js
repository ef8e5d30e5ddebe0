// The grid lines of a plan, each with its name in a circle.

const BUBBLE = 10; // pixels of radius

/** The part of a line between two pixels that lies in a box, or null. */
function clipped([x0, y0], [x1, y1], box) {
  let [from, to] = [0, 1];
  for (const [start, step, low, high] of [
    [x0, x1 - x0, box.x0, box.x1],
    [y0, y1 - y0, box.y0, box.y1],
  ]) {
    if (!step && (start < low || start > high)) return null;
    if (!step) continue;
    const shares = [(low - start) / step, (high - start) / step];
    [from, to] = [Math.max(from, Math.min(...shares)), Math.min(to, Math.max(...shares))];
  }
  return from < to ? [from, to].map((t) => [x0 + t * (x1 - x0), y0 + t * (y1 - y0)]) : null;
}

/** A storey's grid. Each name stays in view at the line's upper or left end, unless another is there. */
function drawGrid(storey, at, width, height) {
  const edge = BUBBLE + 2;
  const box = { x0: edge, y0: edge, x1: width - edge, y1: height - edge };
  const named = [];
  return (data.grids[storey] ?? []).map((index) => {
    const [name, flat] = data.axes[index];
    const points = pairs(flat).map(at);
    const parts = points.slice(1).map((point, i) => clipped(points[i], point, box));
    const inSight = parts.filter(Boolean);
    if (!inSight.length) return null;
    const [first, last] = [inSight[0][0], inSight.at(-1)[1]];
    const axis = Math.abs(last[0] - first[0]) > Math.abs(last[1] - first[1]) ? 0 : 1;
    const ends = first[axis] < last[axis] ? [first, last] : [last, first];
    const free = ends.find(([x, y]) => named.every(([u, v]) => Math.hypot(x - u, y - v) > 2 * BUBBLE));
    if (free) named.push(free);
    return svg(
      "g",
      { class: "grid" },
      svg("path", { d: `M${inSight.flat().join("L")}` }),
      free && svg("circle", { cx: free[0], cy: free[1], r: BUBBLE }),
      free && svg("text", { x: free[0], y: free[1] + 4 }, name),
    );
  });
}
