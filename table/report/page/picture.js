// States drawn as boxes of items, joined by arrows.

const LINE = 18, HEADING = 26, PADDING = 9;

// How much a box shows: a number of items, and the characters of a name, of a right-hand side and of a set.
const FULL = {items: 24, name: 28, rhs: 44, set: 56, lookaheads: true};
const BRIEF = {items: 5, name: 16, rhs: 22, set: 24, lookaheads: false};

const textWidth = text => Math.ceil(ruler.measureText(text).width);

function clipped(text, length) {
  const characters = [...text];
  return characters.length <= length ? text : characters.slice(0, length - 1).join("") + "…";
}
const shortName = (x, detail = FULL) => clipped(nameOf(x), detail.name);

// itemSpans returns an item as spans of {text, kind}. A long one loses the symbols furthest from its dot.
function itemSpans(p, dot, detail) {
  const [lhs, ...rhs] = data.Prods[p];
  const spans = rhs.map(x => ({text: shortName(x, detail), kind: isTerminal(x) && "terminal"}));
  let first = Math.max(0, dot - detail.rhs), end = Math.min(rhs.length, dot + detail.rhs);
  while (spans.slice(first, end).map(span => span.text).join(" ").length > detail.rhs) {
    const before = dot - first, after = end - dot;
    if (before <= 1 && after <= 1) break;
    if (before >= after) first++;
    else end--;
  }
  const gap = {text: "…"};
  return [
    {text: shortName(lhs, detail) + " →"}, first > 0 && gap, ...spans.slice(first, dot),
    {text: "•", kind: "dot"}, ...spans.slice(dot, end), end < rhs.length && gap,
  ].filter(Boolean);
}

function setText(set, detail) {
  const text = set.map(nameOf).join(" ");
  return text.length <= detail.set ? text : count(set.length, "terminal");
}

// stateBox returns the size and text of the box of state n.
function stateBox(n, detail) {
  const state = data.States[n], items = [...state.K, ...closureOf(n)];
  const shown = items.length <= detail.items ? items : items.slice(0, detail.items - 1);
  const lines = shown.map(([p, dot, set], i) => ({
    kind: i < state.K.length ? "item" : "item closure",
    spans: itemSpans(p, dot, detail),
    lookaheads: detail.lookaheads && data.Method !== "LR(0)" ? setText(data.Sets[set] || [], detail) : "",
  }));
  const note = (text, kind) => lines.push({kind, spans: [{text}], lookaheads: ""});
  if (shown.length < items.length) note("… " + count(items.length - shown.length, "more item"), "closure");
  const contested = (state.C || []).filter(c => c.Open).map(c => c.Terminal);
  if (contested.length > 0) note("conflict on " + setText(contested, detail), "warning");

  const widthOf = line => textWidth(line.spans.map(span => span.text).join(" "));
  const tab = Math.max(0, ...lines.filter(line => line.lookaheads).map(widthOf)) + 14;
  const widths = lines.map(line => line.lookaheads ? tab + textWidth(line.lookaheads) : widthOf(line));
  const width = Math.max(textWidth("State " + n), ...widths) + 2 * PADDING;
  return {state: n, lines, tab, width, height: HEADING + lines.length * LINE + 5};
}

function drawState({state, lines, tab, x, y, width, height}) {
  const left = x + PADDING, middle = i => y + HEADING + (i + 0.5) * LINE;
  const kind = hasConflict(state) ? "state conflict" : "state";
  return s("a", {href: "#automaton/" + state, class: kind, "data-state": state},
    s("rect", {x, y, width, height, rx: 6}),
    s("text", {x: left, y: y + ENTRY, class: "heading"}, "State " + state),
    lines.map((line, i) => [
      s("text", {x: left, y: middle(i), class: line.kind},
        spaced(line.spans.map(span => s("tspan", {class: span.kind}, span.text)))),
      line.lookaheads !== "" && s("text", {x: left + tab, y: middle(i), class: "lookaheads"}, line.lookaheads),
    ]));
}

// drawEntry draws the head and the label that the arrows into a box share.
function drawEntry({state, x, y}) {
  const entered = data.Entered[state];
  return s("g", {class: "entry", "data-to": state},
    s("title", {}, nameOf(entered)),
    s("polygon", {points: `${x},${y + ENTRY} ${x - 9},${y + ENTRY - 4} ${x - 9},${y + ENTRY + 4}`}),
    s("text", {x: x - 12, y: y + ENTRY - 10, class: isTerminal(entered) && "terminal"}, shortName(entered)));
}

// picture draws a graph of {roots, edges, detail}, in which every edge can be reached from a root.
function picture({roots, edges, detail}) {
  const states = [...new Set([...roots, ...edges.map(edge => edge.to)])];
  const columns = layOut(states.map(n => stateBox(n, detail)), edges, roots);
  const routes = routeEdges(columns, edges, n => textWidth(shortName(data.Entered[n])));
  const cells = columns.flat(), boxes = cells.filter(cell => cell.lane === undefined);
  const width = Math.max(...cells.map(cell => cell.x + cell.width)) + 4;
  const height = Math.max(...cells.map(cell => cell.y + cell.height)) + 4;
  const svg = s("svg", {class: "automaton", viewBox: `0 -6 ${width} ${height + 6}`, style: `--width: ${width}px`},
    s("g", {}, routes.map(({from, to, points}) => s("path", {d: rounded(points), "data-from": from, "data-to": to}))),
    boxes.map(drawState),
    boxes.filter(box => box.left[0]?.entry).map(drawEntry));
  svg.addEventListener("pointerover", e => {
    const state = e.target.closest(".state")?.dataset.state;
    markArrows(svg, "pointed", (from, to) => from === state || to === state);
  });
  svg.addEventListener("pointerleave", () => markArrows(svg, "pointed", () => false));
  return svg;
}

// markArrows gives a class to just the arrows that pass a test, and draws them over the rest.
function markArrows(svg, name, test) {
  for (const arrow of svg.querySelectorAll("path")) {
    arrow.classList.toggle(name, test(arrow.dataset.from, arrow.dataset.to));
  }
  for (const arrow of svg.querySelectorAll("path.lit, path.pointed")) arrow.parentNode.append(arrow);
}

// light marks a path of states in a picture, and scrolls to the last.
function light(svg, path) {
  const states = new Set(path.map(String)), steps = new Set(path.slice(1).map((to, i) => `${path[i]} ${to}`));
  markArrows(svg, "lit", (from, to) => steps.has(`${from} ${to}`));
  for (const entry of svg.querySelectorAll(".entry")) {
    entry.classList.toggle("lit", svg.querySelector(`path.lit[data-to="${entry.dataset.to}"]`) !== null);
  }
  for (const box of svg.querySelectorAll(".state")) {
    box.classList.toggle("lit", states.has(box.dataset.state));
    box.classList.toggle("current", +box.dataset.state === path.at(-1));
  }
  queueMicrotask(() => reveal(svg.querySelector(".current"), svg.parentNode)); // once it is in the page
}

// reveal scrolls a frame, and not the page, if some of a box is out of its sight.
function reveal(box, frame) {
  if (!box || !frame) return;
  const inner = box.getBoundingClientRect(), outer = frame.getBoundingClientRect();
  const shift = (low, high) => inner[low] >= outer[low] && inner[high] <= outer[high] ? 0
    : (inner[low] + inner[high] - outer[low] - outer[high]) / 2;
  frame.scrollBy(shift("left", "right"), shift("top", "bottom"));
}
