// Where the boxes of a picture stand: in columns, by their distance from the roots.
//
// All arrows into a state bear one symbol, so they merge into one net with one label. An arrow that
// leads back passes each column on its way in a lane. Boxes and lanes are cells, and cells meet
// nets at pins. Nets run only in lanes and in the gutters between columns, so they cross no box.

const ENTRY = 14; // from the top of a box to where its arrows arrive
const PITCH = 14; // between the pins on one side of a box
const CLEARANCE = 6; // between pins of different nets that face each other across a gutter
const SWEEPS = 12;
const MAX_PLACED = 15000; // cells, over all the orders that sifting tries

// layOut returns columns of cells, each with its y, for boxes of {state, width, height} and edges
// of {from, to}. A pin has the state that its net leads to, and its distance dy from the cell's top.
function layOut(boxes, edges, roots) {
  const columns = sifted(swept(makeColumns(boxes, edges, distances(edges, roots))));
  place(columns);
  const cells = columns.flat(), top = Math.min(...cells.map(cell => cell.y));
  for (const cell of cells) cell.y += 4 - top;
  return columns;
}

// place sets the heights of cells and pins for an order of the cells, and returns how far nets run up and down.
function place(columns) {
  columns.forEach((_, c) => orderPins(columns, c));
  columns.forEach((column, c) => stackCells(column, pinsOf(columns[c - 1], "right")));
  const spans = columns.flatMap((_, c) => [...netsOf(columns, c).values()].map(spanOf));
  return spans.reduce((sum, span) => sum + span.bottom - span.top, 0);
}

// swept returns the best order found by sorting all columns, again and again, by where their cells are pulled.
function swept(columns) {
  let best, least = Infinity;
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    const length = place(columns);
    if (length < least) {
      least = length;
      best = columns;
    }
    columns = columns.map((_, c) => reordered(columns, c, sweep % 3 === 1 ? ["left"] : ["left", "right"]));
  }
  return best;
}

// sifted improves an order by moving one cell at a time within its column.
function sifted(columns) {
  const moves = columns.flatMap((column, c) =>
    column.flatMap(cell => [...column.keys()].map(row => ({c, cell, row}))));
  const trials = Math.min(2 * moves.length, MAX_PLACED / columns.flat().length);
  let least = place(columns);
  for (let i = 0; i < trials; i++) {
    const {c, cell, row} = moves[i % moves.length];
    const moved = columns.with(c, columns[c].filter(other => other !== cell).toSpliced(row, 0, cell));
    const length = place(moved);
    if (length < least) {
      least = length;
      columns = moved;
    }
  }
  return columns;
}

// distances maps each state to the fewest edges that lead to it from a root.
function distances(edges, roots) {
  const depth = new Map(roots.map(state => [state, 0]));
  for (const [state, d] of depth) {
    for (const {from, to} of edges) if (from === state && !depth.has(to)) depth.set(to, d + 1);
  }
  return depth;
}

function makeColumns(boxes, edges, depth) {
  const columns = [], cellOf = new Map();
  for (const [state, c] of depth) {
    const cell = {...boxes.find(box => box.state === state), y: 0, left: [], right: []};
    if (edges.some(edge => edge.to === state)) cell.left.push({net: state, dy: ENTRY, entry: true});
    cellOf.set(state, cell);
    (columns[c] ??= []).push(cell);
  }
  for (const {from, to} of edges) {
    const side = depth.get(to) > depth.get(from) ? "right" : "left";
    cellOf.get(from)[side].push({net: to, dy: 0});
    for (let c = depth.get(to); c < depth.get(from); c++) {
      if (columns[c].some(cell => cell.lane === to)) continue;
      columns[c].push({lane: to, width: 0, height: 0, y: 0, left: [{net: to, dy: 0}], right: [{net: to, dy: 0}]});
    }
  }
  for (const cell of cellOf.values()) {
    cell.height = Math.max(cell.height, ENTRY + PITCH * Math.max(cell.left.length + 1, cell.right.length));
  }
  return columns;
}

// pinsOf returns the pins on one side of a column, which may be missing.
function pinsOf(column, side) {
  return (column || []).flatMap(cell =>
    cell[side].map(({net, entry, dy}) => ({net, entry, cell, side, y: cell.y + dy})));
}

// netsOf maps each net in the gutter before column c to its pins there.
function netsOf(columns, c) {
  const nets = new Map();
  for (const pin of [...pinsOf(columns[c - 1], "right"), ...pinsOf(columns[c], "left")]) {
    if (!nets.has(pin.net)) nets.set(pin.net, []);
    nets.get(pin.net).push(pin);
  }
  return nets;
}

const mean = numbers => numbers.reduce((sum, n) => sum + n, 0) / numbers.length;
const spanOf = pins => ({top: Math.min(...pins.map(pin => pin.y)), bottom: Math.max(...pins.map(pin => pin.y))});

// orderPins spreads the exits of the boxes in column c in the order of the cells that they lead to.
function orderPins(columns, c) {
  const rank = (column, pin) => column.findIndex(cell => (cell.state ?? cell.lane) === pin.net);
  for (const cell of columns[c].filter(cell => cell.lane === undefined)) {
    cell.right.sort((a, b) => rank(columns[c + 1], a) - rank(columns[c + 1], b));
    cell.right.forEach((pin, i) => pin.dy = ENTRY + i * Math.floor((cell.height - ENTRY) / cell.right.length));
    const exits = cell.left.filter(pin => !pin.entry);
    const isLoop = pin => pin.net === cell.state; // which is shortest next to the entry
    exits.sort((a, b) => isLoop(b) - isLoop(a) || a.net - b.net);
    exits.forEach((pin, i) => pin.dy = ENTRY + 6 + (i + 1) * PITCH);
  }
}

// reordered returns column c sorted by the mean height of what each cell is joined to on the given sides.
function reordered(columns, c, sides) {
  const nets = {left: netsOf(columns, c), right: netsOf(columns, c + 1)};
  function pull(cell) {
    const joined = sides.flatMap(side => cell[side].flatMap(pin => nets[side].get(pin.net)));
    const others = joined.filter(pin => pin.cell !== cell);
    return others.length > 0 ? mean(others.map(pin => pin.y)) : cell.y;
  }
  const pulls = new Map(columns[c].map(cell => [cell, pull(cell)]));
  return columns[c].toSorted((a, b) => pulls.get(a) - pulls.get(b));
}

// stackCells sets the y of each cell of a column, in order, and as level as may be with the facing
// pins of its net. Cells that would overlap form a block, which stands where they would on average.
function stackCells(column, facing) {
  const room = cell => cell.height + 16, blocks = [];
  const topOf = block => block.wishes.length > 0 ? Math.round(mean(block.wishes)) : 0;
  for (const cell of column) {
    const wishes = facing.filter(pin => pin.net === (cell.state ?? cell.lane)).map(pin => pin.y - cell.left[0].dy);
    let block = {cells: [cell], height: room(cell), wishes: wishes.length > 0 ? [mean(wishes)] : []};
    while (blocks.length > 0) {
      const above = blocks.at(-1), anchored = above.wishes.length > 0 && block.wishes.length > 0;
      if (anchored && topOf(above) + above.height <= topOf(block)) break;
      blocks.pop();
      block = {
        cells: [...above.cells, ...block.cells],
        height: above.height + block.height,
        wishes: [...above.wishes, ...block.wishes.map(y => y - above.height)],
      };
    }
    blocks.push(block);
  }
  let y = -Infinity;
  for (const block of blocks) {
    y = Math.max(y, topOf(block));
    for (const cell of block.cells) {
      while (clashes(cell, y, facing)) y++;
      cell.y = y;
      y += room(cell);
    }
  }
}

// clashes reports whether a cell at y would have a line in common with another net.
function clashes(cell, y, facing) {
  return cell.left.some(pin => facing.some(far => far.net !== pin.net && Math.abs(far.y - y - pin.dy) < CLEARANCE));
}
