// The way that each arrow takes between the cells of a layout.
//
// In a gutter, a net runs up or down a trunk of its own. To the right of the trunks is room for labels.

const TRUNK_GAP = 10, CORNER = 7;

// routeEdges sets the x of every cell, and returns edges with the points that each passes through.
function routeEdges(columns, edges, labelWidth) {
  const trunks = []; // by gutter, the x of each net
  let x = 4;
  columns.forEach((column, c) => {
    const slots = trunkSlots(netsOf(columns, c));
    trunks.push(new Map([...slots].map(([net, slot]) => [net, x + 16 + slot * TRUNK_GAP])));
    const labels = pinsOf(column, "left").filter(pin => pin.entry).map(pin => labelWidth(pin.net));
    if (slots.size > 0) x = Math.max(...trunks[c].values()) + Math.max(0, ...labels) + 22;
    for (const cell of column) cell.x = x;
    x += most(column, "width");
  });
  return edges.map(edge => ({...edge, points: pointsOf(edge, columns, trunks)}));
}

// trunkSlots numbers the trunks of a gutter from the left, so that few lines cross.
// Trunks that are well apart in height may have the same number.
function trunkSlots(nets) {
  const order = [];
  for (const [net, pins] of nets) {
    const trunk = {net, pins, ...spanOf(pins)};
    let cost = 0, least = 0, place = 0;
    order.forEach((other, i) => {
      cost += crossings(other, trunk) - crossings(trunk, other);
      if (cost > least) return;
      least = cost;
      place = i + 1;
    });
    order.splice(place, 0, trunk);
  }
  const slots = new Map();
  order.forEach((trunk, i) => {
    const near = other => other.top < trunk.bottom + PITCH && trunk.top < other.bottom + PITCH;
    slots.set(trunk.net, Math.max(0, ...order.slice(0, i).filter(near).map(other => slots.get(other.net) + 1)));
  });
  return slots;
}

// crossings counts the lines that cross if trunk a is to the left of trunk b.
function crossings(a, b) {
  const across = (from, side, trunk) =>
    from.pins.filter(pin => pin.side === side && trunk.top <= pin.y && pin.y <= trunk.bottom).length;
  return across(a, "left", b) + across(b, "right", a);
}

function pointsOf({from, to}, columns, trunks) {
  const start = columns.findIndex(column => column.some(cell => cell.state === from));
  const source = columns[start].find(cell => cell.state === from);
  const forward = source.right.find(pin => pin.net === to);
  let y = source.y + (forward || source.left.find(pin => pin.net === to && !pin.entry)).dy;
  const points = [[forward ? source.x + source.width : source.x, y]];
  for (let c = forward ? start + 1 : start; ; c--) {
    const x = trunks[c].get(to), target = columns[c].find(cell => cell.state === to);
    points.push([x, y]);
    y = target ? target.y + ENTRY : columns[c - 1].find(cell => cell.lane === to).y;
    points.push([x, y]);
    if (target) return [...points, [target.x, y]];
  }
}

// rounded returns path data for level and upright lines through points. The curve of a corner
// shows which way an arrow goes where it joins a trunk.
function rounded(points) {
  const distance = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);
  const toward = (a, b, length) => a.map((n, axis) => n + Math.sign(b[axis] - n) * length);
  const corners = points.slice(1, -1).map((corner, i) => {
    const before = points[i], after = points[i + 2];
    const radius = Math.min(CORNER, distance(before, corner) / 2, distance(corner, after) / 2);
    return `L${toward(corner, before, radius)}Q${corner} ${toward(corner, after, radius)}`;
  });
  return `M${points[0]}${corners.join("")}L${points.at(-1)}`;
}
