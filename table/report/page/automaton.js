// Which part of the automaton is drawn: all of a small one, and of a large one what is near a state.

const MAX_WHOLE_STATES = 80, MAX_WHOLE_EDGES = 400;
const NEIGHBOURS = 6; // on each side of a state, at a time
const STACK_SHOWN = 3; // states of a stack, in a large automaton

const edgesFrom = from => targetsOf(from).map(to => ({from, to}));

let drawnWhole; // kept, since a layout takes a noticeable time

// wholePicture returns the picture of the automaton, or null if that is too large to read.
function wholePicture() {
  if (data.States.length > MAX_WHOLE_STATES) return null;
  const states = [...data.States.keys()], edges = states.flatMap(edgesFrom);
  if (edges.length > MAX_WHOLE_EDGES) return null;
  const roots = states.filter(n => !edges.some(edge => edge.to === n));
  drawnWhole ??= picture({roots, edges, detail: FULL});
  markArrows(drawnWhole, "pointed", () => false);
  return drawnWhole;
}

// graphOf returns a part of the automaton, with each of its edges once.
function graphOf(roots, edges) {
  return {roots, edges: [...new Map(edges.map(edge => [`${edge.from} ${edge.to}`, edge])).values()], detail: BRIEF};
}

// pictureCard returns a card with some controls, and the frame in it that holds a picture.
function pictureCard(...controls) {
  const frame = h("div", {class: "scroll frame"});
  const toggle = () => fit.setAttribute("aria-pressed", frame.classList.toggle("fit"));
  const fit = h("button", {class: "fit", "aria-pressed": "false", click: toggle}, "Fit");
  return {frame, card: h("section", {}, h("div", {class: "bar"}, controls, fit), frame)};
}

// neighbourPager lets the reader choose a few of some states, and calls changed after each choice.
function neighbourPager(label, states, changed) {
  let first = 0;
  const shown = () => states.slice(first, first + NEIGHBOURS), options = [];
  for (let i = 0; i < states.length; i += NEIGHBOURS) {
    const range = `${i + 1}–${Math.min(i + NEIGHBOURS, states.length)} of ${states.length}`;
    const start = label === "To" ? shortName(data.Entered[states[i]]) : "state " + states[i];
    options.push(h("option", {value: i}, `${range}: ${start}, …`));
  }
  function change(e) {
    first = +e.target.value;
    changed();
  }
  return {shown, control: options.length > 1 && h("label", {class: "dim"}, label, " ", h("select", {change}, options))};
}

function neighbourhood(n) {
  const from = neighbourPager("From", sourcesOf(n).filter(source => source !== n), draw);
  const to = neighbourPager("To", targetsOf(n), draw);
  const go = e => location.hash = "#automaton/" + e.target.value;
  const {frame, card} = pictureCard(
    h("label", {class: "dim"}, "Around state ",
      h("input", {type: "number", min: 0, max: data.States.length - 1, value: n, change: go})),
    from.control, to.control);
  function draw() {
    const sources = from.shown();
    const edges = [...sources.map(source => ({from: source, to: n})), ...to.shown().map(to => ({from: n, to}))];
    frame.replaceChildren(picture(graphOf(sources.length > 0 ? sources : [n], edges)));
    light(frame.firstChild, [n]);
  }
  draw();
  return card;
}

function automatonView(n) {
  const whole = wholePicture(), chosen = n in data.States;
  if (!whole) return [neighbourhood(chosen ? n : 0), stateDetail(chosen ? n : 0)];
  const {frame, card} = pictureCard(h("span", {class: "dim"},
    "Arrows into a state merge and share its label. Point at a state to follow its arrows."));
  frame.append(whole);
  light(frame.firstChild, [chosen ? n : 0]);
  return [card, chosen && stateDetail(n)];
}

// stackPicture returns a card, and a function that shows in it the path of a stack of states.
// The state that the next action shifts to, if any, is among those drawn.
function stackPicture() {
  const whole = wholePicture();
  const {frame, card} = pictureCard(h("span", {class: "dim"},
    whole ? "The path that the stack spells" : "The top of the stack, and some of the ways on"));
  if (whole) frame.append(whole);
  function show(states, next) {
    if (!whole) {
      const path = states.slice(-STACK_SHOWN), taken = path.slice(1).map((to, i) => ({from: path[i], to}));
      const onward = edgesFrom(path.at(-1)).sort((a, b) => (b.to === next) - (a.to === next));
      frame.replaceChildren(picture(graphOf([path[0]], [...taken, ...onward.slice(0, NEIGHBOURS / 2)])));
    }
    light(frame.firstChild, states);
  }
  return {card, show};
}
