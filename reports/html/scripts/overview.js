// The whole model in 3D. Plotly is unpacked only when this view is first opened, and gets no text of the model.

// Plotly's symbols and their sizes. A pass has none. Its "x" needs a font that not every computer has.
const MARKERS = {
  fail: ["square", 8],
  provisional_fail: ["cross", 12],
  not_checked: ["circle-open", 7],
  review: ["diamond", 6],
  accepted: ["square-open", 7],
};
const MARKER_GAP = 250;
const BARE_COLOUR = "#c3cad4";
const SELECTED_COLOUR = "#6d28d9";
const SEEN_THROUGH = ["slab", "wall"];

/** One Plotly mesh of the members, with the member that owns each vertex. */
function meshOf(members, style) {
  const mesh = { x: [], y: [], z: [], i: [], j: [], k: [] };
  const owners = [];
  for (const member of members) {
    const add = (points, triangles) => {
      const first = owners.length;
      for (const point of points) {
        ["x", "y", "z"].forEach((axis, n) => mesh[axis].push(point[n]));
        owners.push(member);
      }
      triangles.forEach((corner, n) => mesh["ijk"[n % 3]].push(first + corner));
    };
    if (member.mesh) {
      const [flat, triangles] = member.mesh;
      add(
        Array.from({ length: flat.length / 3 }, (_, n) => flat.slice(3 * n, 3 * n + 3)),
        triangles,
      );
    }
    for (const [outline, z0, z1] of member.prisms ?? []) addPrism(add, data.outlines[outline], z0, z1);
  }
  const lighting = { ambient: 0.72, diffuse: 0.45, specular: 0, facenormalsepsilon: 0 };
  return {
    owners,
    trace: { type: "mesh3d", ...mesh, flatshading: true, hoverinfo: "none", lighting, ...style },
  };
}

/** Adds the top, bottom and sides of a prism to a mesh. */
function addPrism(add, { rings, cap }, z0, z1) {
  for (const z of [z0, z1])
    add(
      pairs(cap).map((point) => [...point, z]),
      pairs(cap).map((_, n) => n),
    );
  for (const ring of rings.map(pairs)) {
    const sides = ring.flatMap((_, n) => {
      const [here, next] = [2 * n, 2 * ((n + 1) % ring.length)];
      return [here, next, next + 1, here, next + 1, here + 1];
    });
    add(
      ring.flatMap((point) => [
        [...point, z0],
        [...point, z1],
      ]),
      sides,
    );
  }
}

/** Beside a solid member, which would hide a marker within it. */
function markerPoint(element) {
  const located = drawnAt(worstOf(element));
  if (located && (!hasShape(element) || SEEN_THROUGH.includes(element.kind))) return located;
  const [z0, z1] = element.z;
  if (element.kind !== "column") return [...data.outlines[element.plan].inside, z1 + MARKER_GAP];
  const { x1, y0 } = boundsOf(ringsOf(element).flat());
  return [x1 + MARKER_GAP, y0 - MARKER_GAP, (z0 + z1) / 2];
}

/** The Plotly markers of the elements with one status. */
function markersOf(standing, marked) {
  const points = marked.map(markerPoint);
  const [x, y, z] = [0, 1, 2].map((axis) => points.map((point) => point[axis]));
  const [symbol, size] = MARKERS[standing.name];
  const marker = { symbol, size: marked.length > 60 ? 0.6 * size : size, color: standing.colour };
  const trace = {
    type: "scatter3d",
    mode: "markers",
    x,
    y,
    z,
    marker,
    name: standing.label,
    hoverinfo: "none",
  };
  return { owners: marked, trace };
}

/** Every mesh and set of markers of the 3D view. */
function overviewLayers() {
  const layers = [];
  for (const standing of [undefined, ...standings]) {
    const alike = elements.filter((element) => worstOf(element)?.standing === standing);
    const members = alike.filter((element) => hasShape(element) && !state.selected.has(element));
    const color = standing?.colour ?? BARE_COLOUR;
    const named = standing?.name === "pass" && { name: "Pass (no marker)", showlegend: true };
    const isThin = (member) => !standing || SEEN_THROUGH.includes(member.kind);
    layers.push(
      meshOf(
        members.filter((member) => !isThin(member)),
        { color, ...named },
      ),
    );
    // The pointer reaches through slabs and walls to the columns behind them.
    layers.push(meshOf(members.filter(isThin), { color, opacity: standing ? 0.1 : 0.16, hoverinfo: "skip" }));
    if (MARKERS[standing?.name]) {
      layers.push(
        markersOf(
          standing,
          alike.filter((element) => hasShape(element) || worstOf(element).location),
        ),
      );
    }
  }
  layers.push(
    meshOf([...state.selected].filter(hasShape), {
      color: SELECTED_COLOUR,
      name: "Selected",
      showlegend: true,
    }),
  );
  return layers.filter((layer) => layer.owners.length);
}

/** True proportions at a size that fills the view, seen from the long side. */
function sceneOf(layers) {
  const corners = framed(elements.filter(hasShape)).flatMap((member) => ringsOf(member).flat());
  const marked = layers
    .filter(({ trace }) => trace.marker)
    .flatMap(({ trace }) => trace.x.map((x, n) => [x, trace.y[n]]));
  const plan = boundsOf([...corners, ...marked]);
  const heights = boundsOf(layers.flatMap(({ trace }) => trace.z.map((z) => [z, 0])));
  const limits = { x: [plan.x0, plan.x1], y: [plan.y0, plan.y1], z: [heights.x0, heights.x1] };
  const hidden = { visible: false, showspikes: false };
  const scene = { aspectmode: "manual", aspectratio: {} };
  const ranges = ["x", "y", "z"].map((axis) => {
    const [low, high] = limits[axis];
    const around = 2 * MARKER_GAP + 0.05 * (high - low);
    scene[`${axis}axis`] = { ...hidden, range: [low - around, high + around] };
    return high - low + 2 * around;
  });
  ["x", "y", "z"].forEach((axis, n) => (scene.aspectratio[axis] = (2.3 * ranges[n]) / Math.hypot(...ranges)));
  const [x, y] = ranges[0] >= ranges[1] ? [1.2, -2.2] : [2.2, -1.2];
  return { ...scene, camera: { eye: { x, y, z: 1.1 }, center: { x: 0, y: 0, z: -0.08 } } };
}

/** Plotly's layout of the 3D view. */
function overviewLayout(layers) {
  return {
    scene: sceneOf(layers),
    margin: { l: 0, r: 0, t: 0, b: 0 },
    font: { family: getComputedStyle(document.body).fontFamily },
    showlegend: true,
    legend: {
      orientation: "h",
      x: 0,
      y: 0,
      yanchor: "bottom",
      itemsizing: "constant",
      itemclick: false,
      itemdoubleclick: false,
    },
    uirevision: "kept", // the camera stays where the reader left it
  };
}

/** Wires the 3D view. */
function startOverview() {
  const view = byId("overview");
  let layers, loaded, pointed, pressed;

  async function draw() {
    layers = overviewLayers();
    const config = { displayModeBar: false, responsive: true };
    await Plotly.react(
      view,
      layers.map((layer) => layer.trace),
      overviewLayout(layers),
      config,
    );
  }

  async function load() {
    if (!document.createElement("canvas").getContext("webgl")) {
      view.append(
        html("p", { class: "note" }, "The 3D view needs WebGL, which this browser has turned off."),
      );
      return false;
    }
    document.head.append(html("script", {}, await unpacked("plotly")));
    await draw();
    view.on("plotly_hover", ({ points: [{ curveNumber, pointNumber }] }) => {
      pointed = layers[curveNumber]?.owners[pointNumber];
      if (pointed) byId("pointed").textContent = described(pointed);
    });
    view.on("plotly_unhover", () => (pointed = null));
    return true;
  }

  // Plotly's own click also comes at the start of every turn of the model.
  view.addEventListener("pointerdown", (event) => (pressed = { event, pointed }), true);
  view.addEventListener(
    "pointerup",
    ({ clientX, clientY }) => {
      const still =
        pressed && Math.hypot(clientX - pressed.event.clientX, clientY - pressed.event.clientY) < 4;
      if (still && pressed.pointed) selectElement(pressed.pointed);
    },
    true,
  );

  watch(["view", "selected", "filters"], async () => {
    if (state.view !== "overview") return;
    if (!loaded) loaded = load();
    else if (await loaded) await draw();
  });
}
