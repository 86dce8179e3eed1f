// Checks of the picture as the browser has drawn it. They use nothing of the page's scripts.

// faults lists whatever overlaps in the picture, and the arrows that miss their boxes.
function faults() {
  const svg = document.querySelector("svg.automaton"), all = q => [...svg.querySelectorAll(q)], found = [];
  const bounds = element => {
    const {x, y, width, height} = element.getBBox();
    return {left: x, top: y, right: x + width, bottom: y + height, element};
  };
  const overlap = (a, b) =>
    a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  const name = a => a.element.parentNode.textContent.slice(0, 20);
  const boxOf = state => bounds(svg.querySelector(`[data-state="${state}"] rect`));
  const view = svg.viewBox.baseVal;
  const whole = {left: view.x, top: view.y, right: view.x + view.width, bottom: view.y + view.height};
  const checkApart = list => list.forEach((a, i) => {
    if (!within(a, whole)) found.push(`${name(a)} is cut off`);
    for (const b of list.slice(0, i)) if (overlap(a, b)) found.push(`${name(a)} overlaps ${name(b)}`);
  });

  const solids = all("rect, .entry text").map(bounds);
  checkApart(solids);
  for (const state of all(".state")) {
    const texts = [...state.querySelectorAll("text")].map(bounds);
    checkApart(texts);
    if (!texts.every(text => within(text, boxOf(state.dataset.state)))) found.push(`${name(texts[0])} spills`);
  }

  const lines = [];
  for (const arrow of all("path")) {
    const {from, to} = arrow.dataset;
    const points = arrow.getAttribute("d").match(/[-\d.]+,[-\d.]+/g).map(pair => pair.split(",").map(Number));
    const touches = ([x, y], box) => (x === box.left || x === box.right) && box.top < y && y < box.bottom;
    if (!touches(points[0], boxOf(from)) || !touches(points.at(-1), boxOf(to))) found.push(`${from}>${to} is loose`);
    points.slice(1).forEach(([x, y], i) => {
      const [left, right] = [x, points[i][0]].sort((a, b) => a - b);
      const [top, bottom] = [y, points[i][1]].sort((a, b) => a - b);
      const line = {left, right, top, bottom, to};
      if (!within(line, whole)) found.push(`${from}>${to} is cut off`);
      for (const solid of solids) if (overlap(line, solid)) found.push(`${from}>${to} runs through ${name(solid)}`);
      if (right - left + bottom - top > 0) lines.push(line);
    });
  }
  // Arrows to different states may cross, but not run along each other.
  lines.forEach((a, i) => {
    for (const b of lines.slice(0, i).filter(b => b.to !== a.to)) {
      const wide = Math.min(a.right, b.right) - Math.max(a.left, b.left);
      const high = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
      if (Math.max(wide, high) > 0 && Math.min(wide, high) > -3) found.push(`arrows to ${a.to} and ${b.to} merge`);
    }
  });
  return found;
}

// arrows lists the arrows that match a selector, each as its source, label and target.
function arrows(selector) {
  const label = to => document.querySelector(`.entry[data-to="${to}"] text`).textContent;
  const found = [...document.querySelectorAll(".automaton " + selector)];
  return found.map(({dataset: {from, to}}) => `${from} ${label(to)} ${to}`).sort();
}

// strayPaths goes through every step of the parse, and lists those at which the lit arrows
// are not the last few that the stack spells, or the marked state is not its top.
function strayPaths(depth) {
  const found = [], forward = document.querySelector("#forward");
  for (let step = 0; ; step++) {
    const stack = [...document.querySelectorAll("#stack .cell")].slice(-depth);
    const states = stack.map(cell => cell.lastChild.textContent);
    const spelled = stack.slice(1).map((cell, i) => `${states[i]} ${cell.firstChild.textContent} ${states[i + 1]}`);
    const right = String([...new Set(spelled)].sort()) === String(arrows("path.lit"));
    if (!right || document.querySelector(".current").dataset.state !== states.at(-1)) found.push(step);
    if (forward.disabled) return found;
    forward.click();
  }
}
