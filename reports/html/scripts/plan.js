// A storey in plan. Each member shows the worst of its own results, as a colour and a mark.

const PAINT_ORDER = ["slab", "footing", "other", "beam", "wall", "column"];
const PINNED = ["fail", "provisional_fail", "accepted"];
const PLAN_MARGIN = 48;
const LETTER = { width: 7, height: 12 };

const ringsOf = (element) => data.outlines[element.plan].rings.map(pairs);
const hasShape = (element) => element.kind && data.outlines[element.plan].rings.length;

/** With the slabs that its columns carry, which often belong to the storey above. */
function planContents(storey) {
  const inStorey = storeys.get(storey) ?? [];
  const order = (element) => PAINT_ORDER.indexOf(element.kind);
  const members = inStorey.filter(hasShape).sort((a, b) => order(a) - order(b));
  const carried = inStorey.flatMap((element) => resultsIn(element, storey).flatMap((result) => result.related));
  const context = distinct(carried).filter(
    (each) => each.kind === "slab" && !each.storeys.includes(storey) && hasShape(each),
  );
  return { storey, members, context, pins: inStorey.flatMap((element) => pinsOf(element, storey)) };
}

/** A fault in a slab, wall or beam is marked where it lies, and anything else once for its member. */
function pinsOf(element, storey) {
  const shown = resultsIn(element, storey);
  const [worst] = shown;
  if (!worst) return [];
  const located = shown.filter((result) => result.location);
  const pin = (result) => ({ element, result, point: drawnAt(result) });
  if (!hasShape(element)) return located.map(pin);
  const faults = located.filter((result) => PINNED.includes(result.standing.name));
  const box = boundsOf(ringsOf(element).flat());
  const foot = [(box.x0 + box.x1) / 2, box.y0];
  if (element.kind === "column") return [{ element, result: worst, point: [box.x1, box.y1], beside: true, foot }];
  if (element.kind === "footing") return [{ element, result: worst, point: [box.x0, box.y1] }];
  const own = { element, result: worst, point: data.outlines[element.plan].inside };
  return [...(faults.includes(worst) ? [] : [own]), ...faults.map(pin)];
}

/** What a drawing is fitted to. Pavements and the like, which no result names, would shrink the building. */
function framed(members) {
  const named = members.filter((member) => member.results.length || member.relatedResults.length);
  return named.length ? named : members;
}

/** The camera that fits a storey into a view of this size in pixels. */
function fitted({ members, context, pins }, width, height) {
  const corners = framed([...members, ...context]).flatMap((element) => ringsOf(element).flat());
  const { x0, y0, x1, y1 } = boundsOf([...corners, ...pins.map((pin) => pin.point)]);
  const room = (pixels, mm) => (pixels - 2 * PLAN_MARGIN) / Math.max(mm, 2000);
  return { x: (x0 + x1) / 2, y: (y0 + y1) / 2, scale: Math.min(room(width, x1 - x0), room(height, y1 - y0)) };
}

/** A storey's plan as SVG. */
function drawPlan(contents, width, height, camera = fitted(contents, width, height)) {
  const at = ([x, y]) => [
    width / 2 + (x - camera.x) * camera.scale,
    height / 2 - (y - camera.y) * camera.scale,
  ];
  const path = (element) =>
    ringsOf(element)
      .map((ring) => `M${ring.map(at).join("L")}Z`)
      .join("");
  const worstHere = (element) => resultsIn(element, contents.storey)[0];
  const member = (element) =>
    svg(
      "path",
      {
        d: path(element),
        class: `member ${element.kind} ${worstHere(element)?.standing.name ?? "bare"}`,
        click: () => selectElement(element, worstHere(element) ?? null),
      },
      svg("title", {}, described(element, worstHere(element) ?? null)),
    );
  const inSight = contents.pins
    .map((pin) => ({ ...pin, place: at(pin.point), namedAt: at(pin.foot ?? pin.point) }))
    .filter(({ place: [x, y] }) => x > 0 && x < width && y > 0 && y < height)
    .sort((a, b) => a.result.place - b.result.place);
  const spread = boundsOf(inSight.map((pin) => pin.place));
  const room = Math.sqrt(((spread.x1 - spread.x0 + 60) * (spread.y1 - spread.y0 + 60)) / inSight.length);
  const pins = inSight.map((pin) => sized(pin, Math.max(9, Math.min(15, 0.35 * room))));
  // These are named at their middle, since their faults often lie at a column.
  const middles = contents.members
    .filter((element) => ["beam", "wall"].includes(element.kind) && worstHere(element))
    .map((element) => ({ element, place: at(data.outlines[element.plan].inside) }));
  const chosen = contents.members.filter((element) => state.selected.has(element));
  const spot = state.row?.result && chosen.length ? drawnAt(state.row.result) : null;
  return svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, class: "plan", role: "img", "aria-label": "Storey plan" },
    contents.context.map((element) => svg("path", { d: path(element), class: "context" })),
    contents.members.map(member),
    drawGrid(contents.storey, at, width, height),
    chosen.map((element) => svg("path", { d: path(element), class: "selected" })),
    spot && svg("circle", { cx: at(spot)[0], cy: at(spot)[1], r: 17, class: "spot" }),
    pins.map(drawPin).reverse(), // the worst on top
    drawLabels(pins, middles),
    scaleBar(12, height - 10, camera.scale),
  );
}

/** A pin with its box in pixels. A fault's is larger. */
function sized(pin, usual) {
  const isFault = PINNED.includes(pin.result.standing.name);
  const size = isFault ? 1.2 * usual : usual;
  const [x, y] = pin.place;
  const [left, top] = pin.beside ? [x, y - size] : [x - size / 2, y - size / 2];
  return { ...pin, isFault, box: { x: left, y: top, width: size, height: size } };
}

/** The mark of a result in the plan. */
function drawPin({ element, result, box }) {
  const { name } = result.standing;
  return svg(
    "g",
    { class: `pin ${name}`, click: () => selectElement(element, result) },
    svg("title", {}, described(element, result)),
    svg("use", { href: `#mark-${name}`, ...box }),
  );
}

/** Utilisations, worst first, and then names, each only where it covers no mark and no other label. */
function drawLabels(pins, middles) {
  const taken = pins.map((pin) => pin.box);
  const overlap = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const label = (text, kind, corners) => {
    const size = { width: text.length * LETTER.width, height: LETTER.height };
    const boxes = text ? corners(size.width).map(([x, y]) => ({ x, y, ...size })) : [];
    const free = boxes.find((box) => !taken.some((other) => overlap(box, other)));
    if (!free) return null;
    taken.push(free);
    return svg(
      "text",
      { class: `label ${kind}`, x: free.x + free.width / 2, y: free.y + free.height - 2 },
      text,
    );
  };
  const onTop = pins.filter((pin) => pins.find((other) => overlap(pin.box, other.box)) === pin);
  const figures = onTop
    .filter((pin) => pin.isFault)
    .map(({ result, box: { x, y, width: size } }) =>
      label(result.calculation.shown, "figure", (width) => [
        [x + size + 1, y + 2],
        [x + (size - width) / 2, y - LETTER.height - 1],
        [x - width - 1, y + 2],
      ]),
    );
  // A slab's mark may land beside a column, and must not be read as that column's.
  const nameOf = (element) => ({ slab: "slab", column: element.mark })[element.kind] ?? "";
  const names = onTop.map(({ element, beside, namedAt: [x, y] }) =>
    label(nameOf(element), "name", (width) => [[x - width / 2, y + (beside ? 3 : 11)]]),
  );
  const others = middles.map(({ element, place: [x, y] }) =>
    label(element.mark, "name", (width) => [
      [x - width / 2, y + 11],
      [x - width / 2, y - 11 - LETTER.height],
    ]),
  );
  return [figures, names, others];
}

/** The legend's entry for each status that occurs. */
function legendItems() {
  const present = standings.filter((standing) => results.some((result) => result.standing === standing));
  return [...present.map(statusOf), html("span", {}, "Unmarked: no result of its own")];
}

/** Wires the plan's zoom, drag and choice of storey. */
function startPlan() {
  const view = byId("plan");
  let contents, camera, storey, drag;
  const size = () => [view.clientWidth, view.clientHeight];
  const current = () => camera ?? fitted(contents, ...size());
  const redraw = () => view.clientWidth && view.replaceChildren(drawPlan(contents, ...size(), current()));
  const look = (next) => {
    camera = next;
    redraw();
  };
  const zoom = (factor, dx = 0, dy = 0) => {
    const { x, y, scale } = current();
    const shift = (1 - 1 / factor) / scale;
    look({ x: x + dx * shift, y: y - dy * shift, scale: scale * factor });
  };

  byId("zoom-in").onclick = () => zoom(1.5);
  byId("zoom-out").onclick = () => zoom(1 / 1.5);
  byId("zoom-fit").onclick = () => look(undefined);
  view.addEventListener(
    "wheel",
    (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const { left, top, width, height } = view.getBoundingClientRect();
      zoom(
        event.deltaY < 0 ? 1.2 : 1 / 1.2,
        event.clientX - left - width / 2,
        event.clientY - top - height / 2,
      );
    },
    { passive: false },
  );
  view.onpointerdown = (event) => (drag = { from: event, camera: current() });
  view.onpointermove = (event) => {
    if (!event.buttons || !drag) return void (drag = null);
    const [dx, dy] = [event.clientX - drag.from.clientX, event.clientY - drag.from.clientY];
    if (Math.hypot(dx, dy) < 5 && !view.hasPointerCapture(event.pointerId)) return;
    view.setPointerCapture(event.pointerId);
    const { x, y, scale } = drag.camera;
    look({ x: x - dx / scale, y: y + dy / scale, scale });
  };

  byId("storey").onchange = (event) => update({ storey: event.target.value });
  byId("legend").append(...legendItems());
  watch(["filters"], () => byId("storey").replaceChildren(...[...storeys].reverse().map(storeyOption)));
  watch(["storey", "selected", "filters"], () => {
    if (storey !== state.storey) camera = undefined;
    storey = byId("storey").value = state.storey;
    contents = planContents(storey);
    redraw();
  });
  new ResizeObserver(redraw).observe(view);
}

/** A storey's entry in the menu, with its worst status. */
function storeyOption([name, inStorey]) {
  const rank = inStorey.reduce(
    (worst, each) => Math.min(worst, resultsIn(each, name)[0]?.standing.rank ?? Infinity),
    Infinity,
  );
  return html("option", { value: name }, `${name} · ${standings[rank]?.label ?? "no results"}`);
}
