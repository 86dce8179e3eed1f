// The search for a reading, for the stepper under GLR.
//
// Stacks are shared in a graph. A vertex has a state, and edges that map each vertex
// below it to one way of getting from there: an action, after the ways of its parts.

// findChoices returns the actions at the forks of a reading of tokens, or else of a
// stack that reads as many of them as any.
function findChoices(tokens) {
  let heads = [{state: 0, edges: new Map()}];
  for (const {Symbol: x} of [...tokens, {Symbol: 0}]) {
    const shifted = new Map();
    for (const vertex of reduceAll(heads, x)) {
      const offered = actionsAt(vertex.state, x), forks = offered.length > 1;
      if (offered.includes("acc")) return choicesOf(vertex, forks ? ["acc"] : []);
      const action = offered.find(a => a[0] === "s");
      if (action) vertexFor(shifted, +action.slice(1)).edges.set(vertex, {action, forks, parts: []});
    }
    if (shifted.size === 0) break;
    heads = [...shifted.values()];
  }
  return choicesOf(heads[0], []);
}

function vertexFor(level, state) {
  if (!level.has(state)) level.set(state, {state, edges: new Map()});
  return level.get(state);
}

// reduceAll returns heads and the vertices that their reductions before x lead to. It
// goes over them until no edge is new, since a new edge may lie on an earlier path.
function reduceAll(heads, x) {
  const level = new Map(heads.map(head => [head.state, head]));
  for (let changed = true; changed;) {
    changed = false;
    for (const vertex of level.values()) {
      const offered = actionsAt(vertex.state, x);
      for (const action of offered.filter(a => a[0] === "r")) {
        const [lhs, ...rhs] = data.Prods[action.slice(1)];
        for (const [below, parts] of pathsFrom(vertex, rhs.length)) {
          const top = vertexFor(level, +actionsAt(below.state, lhs)[0]);
          if (top.edges.has(below)) continue;
          top.edges.set(below, {action, forks: offered.length > 1, parts});
          changed = true;
        }
      }
    }
  }
  return level.values();
}

// pathsFrom maps each vertex that is so many edges below one to the ways of a path there.
function pathsFrom(vertex, length) {
  let paths = new Map([[vertex, []]]);
  for (let i = 0; i < length; i++) {
    const longer = new Map();
    for (const [from, parts] of paths) {
      for (const [to, way] of from.edges) if (!longer.has(to)) longer.set(to, [way, ...parts]);
    }
    paths = longer;
  }
  return paths;
}

// choicesOf returns the actions at the forks of the oldest stack under a vertex, and then last.
function choicesOf(vertex, last) {
  const todo = [], choices = [...last];
  while (vertex.edges.size > 0) {
    const [[below, way]] = vertex.edges;
    todo.push(way);
    vertex = below;
  }
  for (todo.reverse(); todo.length > 0;) {
    const way = todo.pop();
    if (way.forks) choices.push(way.action);
    todo.push(...way.parts);
  }
  return choices.reverse();
}
