// The run as objects, from the rows that data.py wrote.

/** The text of a script element, decompressed if need be. */
async function unpacked(id) {
  const { type, textContent } = byId(id);
  if (type === "application/json") return textContent;
  const binary = atob(textContent);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
}

const data = JSON.parse(await unpacked("data"));

/** The units of sizes and of coordinates. Each has a `symbol`, and a `factor` on a length in mm. */
const [sizeUnit, planUnit] = data.units;

const standings = data.standings.map(([name, label, meaning, colour], rank) => ({
  name,
  label,
  meaning,
  colour,
  rank,
}));
const elements = data.elements.map((element) => ({ ...element, results: [], relatedResults: [] }));

const textAt = (index) => data.texts[index];

const calculations = data.calculations.map(
  ([check, utilisation, shown, words, steps, figures, assumed, advisories, abridged]) => {
    const [clause, message, remedy] = words.map(textAt);
    return { check, utilisation, shown, clause, message, remedy, steps, figures, assumed, advisories, abridged };
  },
);

/** Worst first, and so are each element's. */
const results = data.results.map(
  ([id, rank, owner, calculation, label, location, related, barTags, storey, grid], place) => {
    const element = elements[owner];
    const result = {
      id,
      place,
      element,
      label,
      location,
      barTags,
      storey,
      grid,
      calculation: calculations[calculation],
      standing: standings[rank],
      related: related.map((index) => elements[index]),
      waiver: data.waivers[id],
    };
    element.results.push(result);
    for (const other of result.related) if (other !== element) other.relatedResults.push(result);
    return result;
  },
);

for (const [[first], change, shared] of data.issues) if (!shared) results[first].change = change;

/** A row of the table stands for one result, or for all that share an assumption or a missing input. */
function rowOf(result) {
  const { id, standing, element, label, change, waiver } = result;
  const { check, utilisation, shown, clause, message, remedy } = result.calculation;
  return (result.row ??= {
    id,
    standing,
    label,
    change,
    utilisation,
    shown,
    clause,
    message,
    result,
    remedy: waiver ? `Accepted: ${waiver[0]}` : remedy,
    subject: element.name,
    results: [result],
    checks: [check],
    storeys: [result.storey],
    grid: result.grid,
  });
}

const issues = data.issues.map(([places, change, shared]) => {
  const covered = places.map((place) => results[place]);
  if (!shared) return rowOf(covered[0]);
  const [id, rank, subject, message, remedy] = shared;
  return {
    id,
    subject,
    message,
    remedy,
    change,
    standing: standings[rank],
    utilisation: null,
    results: covered,
    checks: distinct(covered.map((result) => result.calculation.check)),
    storeys: distinct(covered.map((result) => result.storey)),
  };
});

/** Name to elements, lowest storey first. */
const storeys = new Map(data.storeys.map((name) => [name, []]));
for (const element of elements) {
  for (const storey of distinct([...element.storeys, ...element.results.map((result) => result.storey)])) {
    if (!storeys.has(storey)) storeys.set(storey, []);
    storeys.get(storey).push(element);
  }
}
for (const [name, inStorey] of storeys) if (!inStorey.length) storeys.delete(name);

/** A calculation's steps, with their values as they are printed. */
function stepsOf(calculation) {
  return calculation.steps.map((index) => {
    const [head, value, ...lines] = data.steps[index];
    const [what, symbol, unit, clause, source, worded] = data.heads[head];
    return { what, symbol, unit, clause, source, worded, value, lines: lines.map(textAt) };
  });
}

/** A result's drawings: those of its bars in the model, then those of its calculation. */
function figuresOf({ id, calculation }) {
  return [...(data.pictures[id] ?? []), ...calculation.figures].map((index) => {
    const [title, drawing, legend, wide] = data.figures[index];
    return { title: textAt(title), drawing, legend: legend.map((entry) => entry.map(textAt)), wide };
  });
}

/** Where a result lies in the drawings, which have an origin of their own. */
function drawnAt({ location }) {
  return location && [location[0] - data.origin[0], location[1] - data.origin[1], location[2]];
}
