// A parse, step by step.

const MAX_STEPS = 20000; // a table whose conflicts were decided badly may never stop
const ERROR = 1; // the symbol of text that is no token, which no state shifts outside recovery

const knownRows = new Map();

// actionsAt returns the actions of state n on a symbol, the default first.
function actionsAt(n, x) {
  if (!knownRows.has(n)) knownRows.set(n, cells(n));
  return (x !== ERROR && knownRows.get(n).get(x) || "err").split("/");
}

// run returns every step of parsing tokens. Stacks are linked lists, so steps share them.
// Under GLR, choices may have the actions to take at the forks.
function run(tokens, choices) {
  const steps = [];
  if (data.GLR) choices ??= findChoices(tokens);
  for (let top = {state: 0}, read = 0, forks = 0; steps.length < MAX_STEPS;) {
    const token = tokens[read] || {Symbol: 0}, offered = actionsAt(top.state, token.Symbol);
    const forked = data.GLR && offered.length > 1;
    const action = forked ? offered.find(a => a === choices[forks]) ?? "err" : offered[0];
    if (forked) forks++;
    steps.push({top, read, action, others: forked ? offered.filter(a => a !== action) : []});
    if (action[0] === "s") {
      top = {state: +action.slice(1), below: top, node: {text: token.Text || nameOf(token.Symbol), kind: "terminal"}};
      read++;
    } else if (action[0] === "r") {
      const [lhs, ...rhs] = data.Prods[action.slice(1)], kids = [];
      for (; kids.length < rhs.length; top = top.below) kids.unshift(top.node);
      top = {state: +actionsAt(top.state, lhs)[0], below: top, node: {text: nameOf(lhs), kind: "", kids: kids.length ? kids : [{text: "ε", kind: ""}]}};
    } else {
      break;
    }
  }
  return steps;
}

let typed; // what the reader last typed, kept while other views are shown

function stepperView() {
  const terminals = new Map();
  for (let t = 2; t < data.NumTerminals; t++) terminals.set(data.Symbols[t].Text || nameOf(t), t);
  for (let t = 2; t < data.NumTerminals; t++) terminals.set(nameOf(t), t);
  // A name with spaces is typed as one word that no other terminal has.
  const words = new Map();
  for (let t = 2; t < data.NumTerminals; t++) {
    let word = nameOf(t).replace(/\s/g, "_");
    while (terminals.has(word) && terminals.get(word) !== t) word += "_";
    terminals.set(word, t);
    words.set(t, word);
  }
  const spelling = t => terminals.get(data.Symbols[t].Text) === t && !/\s/.test(data.Symbols[t].Text) ? data.Symbols[t].Text : words.get(t);

  const shown = h("div", {id: "step"}), place = h("span", {class: "dim"});
  const slider = h("input", {type: "range", min: 0, "aria-label": "Step", input: () => show(+slider.value)});
  const back = h("button", {id: "back", click: () => show(at - 1)}, "← Back"), forward = h("button", {id: "forward", click: () => show(at + 1)}, "Forward →");
  const drawn = stackPicture(), trees = h("div");
  let tokens, steps, at;

  function load(list, choices) {
    tokens = list;
    steps = run(tokens, choices);
    slider.max = steps.length - 1;
    show(0);
  }
  function read(text) {
    const words = (typed = text).split(/\s+/).filter(Boolean), unknown = words.find(word => !terminals.has(word));
    load(unknown ? [] : words.map(word => ({Symbol: terminals.get(word), Text: word})));
    if (unknown) shown.replaceChildren(h("section", {class: "bad"}, `${unknown} is not a terminal. Separate terminals with spaces, and write _ for a space within one.`));
  }
  function show(n) {
    slider.value = at = Math.max(0, Math.min(n, steps.length - 1));
    back.disabled = at === 0;
    forward.disabled = at === steps.length - 1;
    place.textContent = `Step ${at + 1} of ${steps.length}`;
    const {top, read, action, others} = steps[at], stack = [];
    for (let e = top; e; e = e.below) stack.push(e);
    stack.reverse();
    const handle = stack.length - (action[0] === "r" ? data.Prods[action.slice(1)].length - 1 : 0);
    const expected = () => spaced([...cells(top.state)].filter(([x, a]) => isTerminal(x) && x !== ERROR && a !== "err").map(([x]) => symbol(x)));
    shown.replaceChildren(
      h("div", {class: "pair"},
        h("section", {},
          h("h2", {id: "action"}, action[0] === "s" ? ["Shift, and go to ", stateLink(action.slice(1), "state " + action.slice(1))]
            : action[0] === "r" ? ["Reduce by ", h("code", {}, item(action.slice(1)))]
              : action === "acc" ? "Accept" : [h("span", {class: "bad"}, "Error"), h("small", {}, " this state acts on ", h("code", {}, expected()))]),
          others.length > 0 && h("p", {id: "fork"}, "The parser forks here. ",
            action === "err" ? "None of these gets past the token: " : "It also tries ", h("code", {}, actions(others.join("/")))),
          h("h3", {}, "Stack"), h("div", {class: "flow mono", id: "stack"}, stack.map((e, i) => h("span", {class: "cell"},
            h("span", {class: "chip " + (i >= handle ? "hot" : e.node ? e.node.kind : "read")}, e.node ? nameOf(data.Entered[e.state]) : "⊥"), stateLink(e.state)))),
          h("h3", {}, "Input"), h("div", {class: "flow mono"}, [...tokens, {Symbol: 0}].map((t, i) => Math.abs(i - read) <= 100 &&
            h("span", {class: "chip " + (i < read ? "read" : i === read ? "hot" : "terminal")}, t.Text || nameOf(t.Symbol))))),
        stateCard(top.state)));
    drawn.show(stack.map(e => e.state), action[0] === "s" ? +action.slice(1) : undefined);
    trees.replaceChildren(
      stack.length > 1 ? h("section", {}, forest(stack.slice(1).map((e, i) => i + 1 >= handle ? {...e.node, kind: e.node.kind + " hot"} : e.node))) : "");
  }

  const given = data.Input || [];
  const entry = h("input", {value: typed ?? given.map(t => t.Symbol === ERROR ? t.Text : spelling(t.Symbol)).join(" "), placeholder: "Type terminals, separated by spaces", "aria-label": "Input", input: () => read(entry.value)});
  if (typed === undefined) load(given, data.Choices); else read(typed);
  document.onkeydown = e => {
    if (e.target.tagName !== "INPUT" && (e.key === "ArrowLeft" || e.key === "ArrowRight")) show(at + (e.key === "ArrowLeft" ? -1 : 1));
  };
  const note = data.Contextual ? h("p", {class: "dim", id: "note"},
    "Each word here names a terminal. The lexer does not run, so its conditions, delimiters and line breaks play no part.") : "";
  const readings = data.GLR ? h("p", {class: "dim"},
    "What is typed here is shown in one of its readings, whatever Prefer or Disambiguate would choose.") : "";
  const controls = h("div", {class: "bar controls"}, back, forward, slider, place);
  return [h("div", {class: "bar"}, entry), note, readings, controls, shown, drawn.card, trees];
}
