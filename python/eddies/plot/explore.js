// The interactive map. Plotly gets only the tiles that the current module has room for.
"use strict";

const { heading, unit, names, ids, left, members, modules } = JSON.parse(
  document.getElementById("data").textContent,
);
const ROOT = -1;
const MOST_LEVELS = 3;
const SMALLEST_TILE = 1 / 2500; // As a share of the view, like the next.
const SMALLEST_TO_OPEN = 1 / 60;
const FEWEST_TILES = 200;
const MOST_LINES = 24;
const ROWS = 10;
const map = document.getElementById("map");
const search = document.getElementById("search");

// The hierarchy. Modules are in depth-first order, and members are sorted by module.

const children = new Map([[ROOT, []]]);
const paths = [];
modules.parent.forEach((parent, module) => {
  children.set(module, []);
  const number = children.get(parent).push(module);
  paths.push(parent === ROOT ? `${number}` : `${paths[parent]}:${number}`);
});
const starts = new Array(paths.length + 1).fill(0);
members.module.forEach((module) => starts[module + 1]++);
paths.forEach((_, module) => (starts[module + 1] += starts[module]));

const sum = (values) => values.reduce((a, b) => a + b, 0);
const range = (start, stop) => Array.from({ length: stop - start }, (_, at) => start + at);
const total = sum(children.get(ROOT).map((module) => modules.amount[module]));
const amountOf = (module) => (module === ROOT ? total : modules.amount[module]);
const lastBelow = (at) => (children.get(at).length ? lastBelow(children.get(at).at(-1)) : at);
const ancestry = (at) => (at === ROOT ? [ROOT] : [...ancestry(modules.parent[at]), at]);
const ownRows = (module) => (module === ROOT ? [] : range(starts[module], starts[module + 1]));

/** A module's nodes by falling flow, each with its flow there and its strongest row. */
function nodesOf(module) {
  const found = new Map();
  for (const row of range(starts[Math.max(module, 0)], starts[lastBelow(module) + 1])) {
    const entry = found.get(members.node[row]) ?? { row, amount: 0 };
    entry.amount += members.amount[row];
    if (members.amount[row] > members.amount[entry.row]) entry.row = row;
    found.set(members.node[row], entry);
  }
  return [...found.values()].sort((a, b) => b.amount - a.amount);
}

// Words. Users' text goes into the page as text nodes, and to Plotly through `literal`.

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const percent = (amount) =>
  (amount / total).toLocaleString("en", { style: "percent", maximumSignificantDigits: 3 });
const literal = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const shortened = (text, length = 48) =>
  text.replace(new RegExp(`^(.{${length / 2 - 1}}).{2,}(.{${length / 2}})$`, "su"), "$1…$2");

function titleOf(module) {
  if (module === ROOT) return "All modules";
  const name = modules.name[module];
  return name === null ? `Module ${paths[module]}` : `${name} (${paths[module]})`;
}

const sideOf = (node) => (left === null ? "" : node < left ? " (left)" : " (right)");
const nameOf = (row) => names[members.node[row]] + sideOf(members.node[row]);

// The tiles.

const mixed = (colour, strength) =>
  `rgb(${colour.match(/\w\w/g).map((part) => Math.round(255 - strength * (255 - parseInt(part, 16))))})`;

/** What lies directly in a module, by falling flow: submodules, and the rows of members. */
function partsOf(module) {
  const inner = children.get(module).map((child) => ({ child, area: amountOf(child) }));
  const own = ownRows(module).map((row) => ({ row, area: members.amount[row] }));
  return [...inner, ...own].filter(({ area }) => area > 0).sort((a, b) => b.area - a.area);
}

/**
 * Each tile has an id, a parent, a label, a note, an area, a colour, and where a click leads.
 * The view leaves out the `skipped` largest parts of the current module.
 */
function tilesOf(current, chosen, skipped) {
  const tiles = [];
  const areaOf = (parts) => sum(parts.map(({ area }) => area));
  const view = areaOf(partsOf(current).slice(skipped));

  function add(module, parent, depth) {
    const id = `m${module}`;
    const colour = module === ROOT ? "#999999" : modules.colour[module];
    const size = module === ROOT ? names.length : modules.size[module];
    const note = `${counted(size, "node")}, ${percent(amountOf(module))}`;
    const tile = { id, parent, module, depth, name: modules.name[module], label: titleOf(module), note, target: [module] };
    tiles.push(tile);
    const hasRoom = depth < MOST_LEVELS && amountOf(module) >= SMALLEST_TO_OPEN * view;
    tile.isOpen = !depth || (hasRoom && children.get(module).length > 0);
    tile.colour = mixed(colour, tile.isOpen ? (depth ? 0.25 : 0.12) : 0.55);
    tile.area = tile.isOpen ? 0 : amountOf(module);
    if (!tile.isOpen) return;
    const parts = partsOf(module);
    const start = depth ? 0 : skipped;
    const large = parts.filter(({ area }) => area >= SMALLEST_TILE * view).length;
    const stop = depth ? large : Math.max(large, start + FEWEST_TILES);
    for (const { child, row, area } of parts.slice(start, stop)) {
      if (row === undefined) {
        add(child, id, depth + 1);
        continue;
      }
      const fill = row === chosen ? "#ffe14d" : mixed(colour, 0.45);
      const node = { id: `n${row}`, parent: id, name: nameOf(row), label: nameOf(row), note: percent(area), area };
      tiles.push({ ...node, colour: fill, target: [module, row, skipped * !depth] });
    }
    const rest = parts.slice(stop);
    if (rest.length) {
      const label = counted(rest.length, rest[0].row === undefined ? "smaller module" : "smaller node");
      const area = areaOf(rest);
      const others = { id: `r${module}`, parent: id, label, note: percent(area), area };
      tiles.push({ ...others, colour: "#e6e6e6", target: [module, undefined, stop] });
    }
  }

  add(current, "", 0);
  if (!view) tiles[0].area = 1;
  if (skipped) Object.assign(tiles[0], { name: null, label: `Without its ${skipped.toLocaleString("en")} largest parts` });
  return tiles;
}

let tiles = [];

function draw(current, chosen, skipped) {
  tiles = tilesOf(current, chosen, skipped);
  const column = (key) => tiles.map((tile) => tile[key]);
  const trace = {
    type: "treemap",
    ids: column("id"),
    parents: column("parent"),
    values: column("area"),
    labels: tiles.map(() => " "), // Plotly would hide a label that does not fit; see `labelOf`.
    hovertext: tiles.map(({ label, note }) => `${literal(shortened(label, 120))}<br>${note}`),
    hoverinfo: "text",
    marker: { colors: column("colour"), line: { color: "white", width: 1 }, pad: { t: 22, l: 3, r: 3, b: 3 } },
    tiling: { pad: 1 },
    pathbar: { visible: false },
    sort: false,
  };
  return Plotly.react(map, [trace], { margin: { t: 6, l: 10, r: 10, b: 10 } }, { displayModeBar: false });
}

// What goes on the tiles, once Plotly has placed them.

function shape(tag, attributes, ...content) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) made.setAttribute(name, attributes[name]);
  made.append(...content);
  return made;
}

const pen = document.createElement("canvas").getContext("2d");
pen.font = "11px system-ui, sans-serif";

/** A text in lines of a width in pixels; null if it needs over `most`. Only a name's words are broken. */
function wrapped(text, width, most, isName) {
  const fits = (line) => pen.measureText(line.trimEnd()).width <= width;
  const words = text.split(/(?<=[ /\\-])|(?<=[^\W_])(?=[_.])/);
  const lines = [];
  for (const word of words.flatMap((it) => (isName && !fits(it) && /\p{L}/u.test(it) ? [...it] : it))) {
    lines.push(lines.length && fits(lines.at(-1) + word) ? lines.pop() + word : word);
  }
  return lines.length <= most && lines.every(fits) ? lines : null;
}

/** Ever shorter forms of a name: without the folders that all `others` share, then its own part alone. */
function formsOf(name, others) {
  const parts = name.split(/(?<=[/\\])/);
  const shared = parts.findIndex((part, at) => others.some((other) => other[at] !== part));
  const own = parts.findLast((part) => others.filter((other) => other.includes(part)).length < 2);
  const rest = shared > 0 ? `…/${parts.slice(shared).join("")}` : name;
  return [shortened(rest, 80), ...[48, 32, 24, 16, 12, 8, 6].map((most) => shortened(own ?? parts.at(-1), most))];
}

/** The lines of the fullest label that fits. A module's ends with its path, or is only that. */
function labelOf({ label, name, module, box, isOpen }, others) {
  const most = Math.min(Math.floor((box.height - 2) / 13), isOpen ? 1 : 6);
  const path = paths[module];
  const texts = name && most > 0 ? formsOf(name, others).map((form) => (path ? `${form} (${path})` : form)) : [label];
  texts.push(...(path ? [path, path.replace(/.*:/, ":")] : name ? [] : [label.replace(/(\S+) smaller.*/, "+$1")]));
  const lines = texts.reduce((found, text) => found ?? wrapped(text, box.width - 5, most, Boolean(name)), null);
  return (lines ?? []).map((line, at) => shape("tspan", { x: box.x + 3, y: box.y + 12 + 13 * at }, line));
}

/** The flows of one `chosen` tile, or else of the first level whose largest module is one among others. */
function drawFlows(chosen) {
  const shown = new Map(tiles.filter(({ depth }) => depth).map((tile) => [tile.module, tile]));
  const standsAlone = ({ module }) => 2 * amountOf(module) > amountOf(tiles[0].module) || !modules.neighbours[module]?.length;
  const level = tiles.find((tile) => tile.depth && !(tile.isOpen && standsAlone(tile)))?.depth;
  const flows = new Map();
  for (const { module } of chosen?.depth ? [chosen] : tiles.filter(({ depth }) => depth === level)) {
    for (const [other, out, back] of modules.neighbours[module] ?? []) {
      const ends = out > back ? [module, other] : [other, module];
      if (shown.has(other)) flows.set([...ends].sort().join(), [out + back, Math.abs(out - back), ends]);
    }
  }
  const strongest = [...flows.values()].sort(([a], [b]) => b - a).slice(0, MOST_LINES);
  // A line ends in the title bar of a module that shows its parts, and elsewhere below the label.
  const endOf = ({ box, isOpen }) => [box.x + 0.8 * box.width, box.y + (isOpen ? 11 : 0.8 * box.height)];
  const lines = strongest.map(([both, net, ends]) => {
    const [from, to] = ends.map((module) => endOf(shown.get(module)));
    const bend = Math.hypot(from[0] - to[0], from[1] - to[1]) / 6000; // Towards the map's centre.
    const middle = [map.clientWidth, map.clientHeight].map((size, at) => ((1 - bend) * (from[at] + to[at]) + bend * size) / 2);
    const d = `M${from} Q${middle.map((it, at) => it + (from[at] - to[at]) / 4)} ${middle} T${to}`;
    const style = `stroke-width: ${0.5 + (8 * both) / strongest[0][0]}`;
    return shape("path", { d, style, class: net > both / 3 ? "flow one-way" : "flow" });
  });
  map.querySelector("#flows")?.remove();
  map.querySelector(".main-svg").append(shape("g", { id: "flows" }, ...lines));
}

function decorate() {
  const slices = new Map([...map.querySelectorAll("g.slice")].map((it) => [it.__data__.data.id, it]));
  const siblings = new Map(tiles.map(({ parent }) => [parent, []]));
  for (const { parent, name } of tiles) if (/[/\\]/.test(name)) siblings.get(parent).push(name.split(/(?<=[/\\])/));
  for (const tile of tiles) tile.box = slices.get(tile.id).querySelector("path").getBBox();
  for (const tile of tiles) {
    const text = shape("text", { class: "slicetext" }, ...labelOf(tile, siblings.get(tile.parent)));
    slices.get(tile.id).querySelector("text").replaceWith(text);
  }
  drawFlows();
}

// The panel.

function element(tag, content = [], properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...[content].flat());
  return made;
}

const link = (text, module, row) =>
  element("a", text, { href: "#", onclick: (event) => (event.preventDefault(), show(module, row)) });
const swatch = (colour) => element("span", [], { className: "swatch", style: `background: ${colour}` });
const moduleLink = (module) => [swatch(modules.colour[module]), link(titleOf(module), module)];
const nodeLink = (row) => link(nameOf(row), members.module[row], row);

/** A table that starts with its first rows, and grows on request. */
function section(id, title, columns, items, cells, isChosen = () => false) {
  if (!items.length) return [];
  const table = element("table", element("tr", columns.map((name) => element("th", name))));
  let count = 0;
  const grow = (by) => {
    for (const item of items.slice(count, (count += by))) {
      const className = isChosen(item) ? "chosen" : "";
      table.append(element("tr", cells(item).map((cell) => element("td", cell)), { className }));
    }
    more.textContent = `Show more of ${items.length.toLocaleString("en")}`;
    more.hidden = count >= items.length;
  };
  const more = element("button", [], { onclick: () => grow(Math.max(count, 5 * ROWS)) });
  grow(ROWS);
  return [element("section", [element("h2", title), table, more], { id })];
}

function describe(module, chosen) {
  const nodes = nodesOf(module);
  const facts = [`${counted(nodes.length, "node")} with ${percent(amountOf(module))} of the ${unit}.`];
  if (module !== ROOT && modules.exit[module] !== null) {
    const [enter, exit] = [modules.enter[module], modules.exit[module]].map(percent);
    facts.push(`Of all flow, ${enter} enters and ${exit} leaves it.`);
  }
  const neighbours = module === ROOT ? [] : modules.neighbours[module];
  if (neighbours === null) facts.push("Its neighbours are not known.");
  const node = members.node[chosen];
  const places = chosen === undefined ? [] : range(0, members.node.length).filter((row) => members.node[row] === node);
  document.getElementById("details").replaceChildren(
    ...section("node", places.length ? `Node ${nameOf(chosen)}` : "", ["is in", unit], places,
      (row) => [moduleLink(members.module[row]), percent(members.amount[row])]),
    element("h1", titleOf(module)),
    element("p", facts.join(" "), { className: "note" }),
    ...section("submodules", module === ROOT ? "Top modules" : "Submodules", ["", "nodes", unit], children.get(module),
      (child) => [moduleLink(child), modules.size[child].toLocaleString("en"), percent(amountOf(child))]),
    ...section("neighbours", "Strongest neighbours", ["", "flow to", "from"], neighbours ?? [],
      ([other, to, from]) => [moduleLink(other), percent(to), percent(from)]),
    ...section("members", "Members", ["", unit], nodes,
      ({ row, amount }) => [nodeLink(row), percent(amount)], ({ row }) => row === chosen),
  );
}

let above; // Where a click on the frame leads.

function show(module, row, skipped = 0) {
  above = skipped || module === ROOT ? module : modules.parent[module];
  const trail = ancestry(module).map((at) => link(shortened(titleOf(at)), at));
  document.getElementById("trail").replaceChildren(...trail);
  document.getElementById("found").replaceChildren();
  describe(module, row);
  return draw(module, row, skipped);
}

// The search. Whole matches come first, then beginnings, each by falling flow.

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const spellings = [names, ids ?? []].map((texts) => texts.map(folded));

function ranked(items, textsOf, amounts, query) {
  const fit = (text) => (text === query ? 3 : text?.startsWith(query) ? 2 : +!!text?.includes(query));
  const fits = items.map((item) => Math.max(...textsOf(item).map(fit)));
  return items.filter((at) => fits[at]).sort((a, b) => fits[b] - fits[a] || amounts[b] - amounts[a]);
}

function find() {
  const query = folded(search.value.trim());
  const found = document.getElementById("found");
  if (!query) return found.replaceChildren();
  const nodeTexts = (row) => spellings.map((texts) => texts[members.node[row]]);
  const moduleTexts = (at) => [folded(modules.name[at] ?? ""), query.includes(":") ? paths[at] : ""];
  const rows = ranked(range(0, members.node.length), nodeTexts, members.amount, query);
  const named = ranked(range(0, paths.length), moduleTexts, modules.amount, query);
  found.replaceChildren(
    ...section("found-nodes", "Nodes", ["", "module"], rows, (row) => [nodeLink(row), paths[members.module[row]]]),
    ...section("found-modules", "Modules", ["", unit], named, (at) => [moduleLink(at), percent(amountOf(at))]),
    ...(rows.length + named.length ? [] : [element("p", "Nothing matches.", { className: "note" })]),
  );
}

search.addEventListener("input", find);
search.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  find();
  document.querySelector("#found a")?.click();
});
document.getElementById("heading").textContent = `${heading.join(". ")}. Area shows ${unit}, and lines the strongest flows between modules. Click to zoom.`;
show(ROOT).then(() => {
  const tileAt = ({ points: [point] }) => tiles.find(({ id }) => id === point.id);
  decorate();
  map.on("plotly_afterplot", decorate);
  map.on("plotly_hover", (event) => drawFlows(tileAt(event)));
  map.on("plotly_unhover", () => drawFlows());
  // The map's room also changes without the window's, as when a notebook lays out its frame late.
  new ResizeObserver(() => map.offsetHeight && Plotly.Plots.resize(map)).observe(map);
  map.on("plotly_treemapclick", (event) => {
    const tile = tileAt(event);
    // Plotly is still in its own handler, and must not zoom by itself.
    setTimeout(() => (tile === tiles[0] ? show(above) : show(...tile.target)));
    return false;
  });
});
