// Elements, railroad diagrams and trees. Text only ever enters the page as text nodes.

function fill(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes || {})) {
    if (typeof value === "function") element.addEventListener(key, value);
    else if (value !== false && value != null) element.setAttribute(key, value);
  }
  for (const child of children.flat(Infinity)) if (child !== false && child != null) element.append(child);
  return element;
}
const h = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const s = (tag, attributes, ...children) => fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const nameOf = x => data.Symbols[x].Name;
const isTerminal = x => x < data.NumTerminals;

const ruler = document.createElement("canvas").getContext("2d");
ruler.font = '13px ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace';
const boxWidth = text => Math.ceil(ruler.measureText(text).width) + 18;

// box draws text centred on x, y.
function box(text, x, y, kind) {
  const width = boxWidth(text);
  return s("g", {class: kind},
    s("rect", {x: x - width / 2, y: y - 12, width, height: 24, rx: kind.includes("terminal") ? 12 : 4}),
    s("text", {x, y}, text));
}
const path = d => s("path", {d});

// A track is part of a railroad diagram: its width, how far it reaches above
// and below its rail, and a function that draws it with the rail starting at x, y.
const BEND = 10, GAP = 8;

function track(e) {
  const kids = (e.Kids || []).map(track), nothing = sequence([]);
  switch (e.Op) {
    case "seq": return sequence(kids);
    case "choice": return choice(kids);
    case "opt": return choice([nothing, kids[0]]);
    case "star": return choice([nothing, loop(kids[0], kids[1] || nothing)]);
    case "plus": return loop(kids[0], kids[1] || nothing);
  }
  const text = data.Symbols[e.Symbol].Text || nameOf(e.Symbol), width = boxWidth(text);
  return {width, up: 12, down: 12, draw: (x, y) => isTerminal(e.Symbol)
    ? s("g", {}, s("title", {}, data.Symbols[e.Symbol].Pattern || nameOf(e.Symbol)), box(text, x + width / 2, y, "terminal"))
    : s("a", {href: "#rules/" + e.Symbol}, box(text, x + width / 2, y, ""))};
}

const most = (tracks, key) => tracks.reduce((n, t) => Math.max(n, t[key]), 0);

function sequence(parts) {
  if (parts.length === 1) return parts[0];
  const width = parts.reduce((n, t, i) => n + t.width + (i ? 12 : 0), 0);
  return {width, up: most(parts, "up"), down: most(parts, "down"), draw: (x, y) => parts.map((t, i) => {
    const drawn = [i > 0 && path(`M${x - 12} ${y}h12`), t.draw(x, y)];
    x += t.width + 12;
    return drawn;
  })};
}

// stretch draws t, and rail after it up to the given width.
const stretch = (t, x, y, width) => [t.draw(x, y), path(`M${x + t.width} ${y}H${x + width}`)];

function choice(ways) {
  if (ways.length === 1) return ways[0];
  const inner = most(ways, "width"), width = inner + 4 * BEND, drops = [0];
  for (let i = 1; i < ways.length; i++) drops.push(drops[i - 1] + Math.max(2 * BEND, ways[i - 1].down + GAP + ways[i].up));
  return {width, up: ways[0].up, down: drops.at(-1) + ways.at(-1).down, draw: (x, y) => ways.map((t, i) => [
    path(i === 0 ? `M${x} ${y}h${2 * BEND}m${inner} 0h${2 * BEND}`
      : `M${x} ${y}q${BEND} 0 ${BEND} ${BEND}v${drops[i] - 2 * BEND}q0 ${BEND} ${BEND} ${BEND}` +
        `m${inner} 0q${BEND} 0 ${BEND} ${-BEND}v${2 * BEND - drops[i]}q0 ${-BEND} ${BEND} ${-BEND}`),
    stretch(t, x + 2 * BEND, y + drops[i], inner),
  ])};
}

function loop(item, back) {
  const inner = Math.max(item.width, back.width), drop = Math.max(2 * BEND, item.down + GAP + back.up);
  return {width: inner + 2 * BEND, up: item.up, down: drop + back.down, draw: (x, y) => [
    path(`M${x} ${y}h${BEND}m${inner} 0h${BEND}` +
      `M${x + BEND} ${y}q${-BEND} 0 ${-BEND} ${BEND}v${drop - 2 * BEND}q0 ${BEND} ${BEND} ${BEND}` +
      `m${inner} 0q${BEND} 0 ${BEND} ${-BEND}v${2 * BEND - drop}q0 ${-BEND} ${-BEND} ${-BEND}`),
    stretch(item, x + BEND, y, inner), stretch(back, x + BEND, y + drop, inner),
  ]};
}

function railroad(alternatives) {
  const t = choice(alternatives.map(track)), y = Math.max(t.up, 6) + 2;
  return h("div", {class: "scroll"}, s("svg", {class: "railroad", width: t.width + 28, height: y + Math.max(t.down, 6) + 2},
    path(`M2 ${y - 6}v12m0 -6h12m${t.width} 0h12m0 -6v12`), t.draw(14, y)));
}

// forest draws trees of {text, kind, kids}, with all leaves on one line.
function forest(roots) {
  const ROW = 46, nodes = [], placed = new Map();
  let right = 4;
  for (const stack = roots.map(node => ({node})).reverse(); stack.length > 0;) {
    const top = stack.at(-1), kids = top.node.kids || [];
    if (top.left === undefined) {
      top.left = right;
      for (let i = kids.length - 1; i >= 0; i--) stack.push({node: kids[i]});
      continue;
    }
    stack.pop();
    const half = boxWidth(top.node.text) / 2, below = kids.map(kid => placed.get(kid)), joined = below.filter(p => p.node.kind !== "dot");
    const x = Math.max(top.left + half, joined.length ? (joined[0].x + joined.at(-1).x) / 2 : 0);
    const p = {node: top.node, x, level: below.length ? most(below, "level") + 1 : 0, joined};
    right = Math.max(right, x + half + 8);
    placed.set(top.node, p);
    nodes.push(p);
  }
  const height = most(nodes, "level") * ROW + 28, y = p => height - 14 - p.level * ROW;
  return h("div", {class: "scroll"}, s("svg", {class: "tree", viewBox: `0 0 ${right} ${height}`, width: right, style: `max-width: 100%; min-width: ${right * 0.7}px`},
    nodes.map(p => p.joined.map(kid => path(`M${p.x} ${y(p) + 12}C${p.x} ${y(p) + 28} ${kid.x} ${y(p) + 18} ${kid.x} ${y(p) + 34}V${y(kid) - 12}`))),
    nodes.map(p => box(p.node.text, p.x, y(p), p.node.kind))));
}
