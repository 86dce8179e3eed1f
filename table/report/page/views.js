// The views of rules, states, the table and conflicts, and the way between them.

const prodsOf = data.Symbols.map(() => []);
data.Prods.forEach((prod, p) => prodsOf[prod[0]].push(p));
const isStart = p => data.Starts.includes(p);
const count = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const spaced = list => list.map((x, i) => i ? [" ", x] : x);

const symbol = x => data.Symbols[x].Alts ? h("a", {href: "#rules/" + x}, nameOf(x)) : h("span", {class: isTerminal(x) && "terminal"}, nameOf(x));
const stateLink = (n, text) => h("a", {href: "#states/" + n}, text ?? String(n));

// item shows production p, with a dot if one is given.
function item(p, dot) {
  const [lhs, ...rhs] = data.Prods[p], parts = rhs.map(symbol);
  if (dot !== undefined) parts.splice(dot, 0, h("span", {class: "dot"}, "•"));
  return spaced([symbol(lhs), "→", ...(parts.length ? parts : ["ε"])]);
}

// fold is a summary whose content is made only when it is opened.
function fold(summary, content, attributes) {
  return h("details", {...attributes, toggle: e => e.target.children.length === 1 && fill(e.target, {}, [content()])}, h("summary", {}, summary));
}

function symbolSet(n) {
  const set = data.Sets[n], all = () => spaced(set.map(symbol));
  return set.length <= 12 ? all() : fold(count(set.length, "terminal"), all, {class: "inline"});
}

// paged shows the entries that match a search, a few at a time.
function paged(entries, text, show, hint, size) {
  const list = h("div"), total = h("span", {class: "dim"});
  let texts, matches, shown;
  const more = h("button", {click: () => grow()}, "Show more");
  function grow() {
    fill(list, {}, matches.slice(shown, shown += size).map(show));
    more.hidden = shown >= matches.length;
  }
  function search(query) {
    query = query.trim().toLowerCase();
    if (query) texts ??= entries.map(e => text(e).toLowerCase());
    const exact = i => texts[i].startsWith(query + "\n"), found = query ? [...entries.keys()].filter(i => texts[i].includes(query)) : [];
    matches = query ? [...found.filter(exact), ...found.filter(i => !exact(i))].map(i => entries[i]) : entries;
    total.textContent = `${matches.length.toLocaleString("en")} of ${entries.length.toLocaleString("en")}`;
    shown = 0;
    list.replaceChildren();
    grow();
  }
  search("");
  return [h("div", {class: "bar"}, h("input", {type: "search", placeholder: hint, "aria-label": hint, input: e => search(e.target.value)}), total), list, more];
}

function ruleCard(x, open) {
  const info = data.Symbols[x];
  const users = () => [...new Set(data.Prods.filter(prod => prod.includes(x, 1)).map(prod => prod[0]))];
  const details = () => [
    h("table", {class: "items"}, prodsOf[x].map(p => h("tr", {}, h("td", {class: "dim"}, String(p)), h("td", {}, item(p))))),
    h("h3", {}, "First"), h("div", {class: "mono"}, symbolSet(info.First), info.Nullable && " ε"),
    h("h3", {}, "Follow"), h("div", {class: "mono"}, symbolSet(info.Follow)),
    h("h3", {}, "Used by"), h("div", {class: "mono"}, spaced(users().map(symbol))),
  ];
  return h("section", {}, h("h2", {}, symbol(x), " ", h("small", {}, info.Location)), railroad(info.Alts),
    open === true ? details() : fold("Productions and sets", details));
}

function rulesView(x) {
  if (data.Symbols[x]?.Alts) return ruleCard(x, true);
  const rules = [...data.Symbols.keys()].filter(x => data.Symbols[x].Alts);
  return paged(rules, x => nameOf(x) + "\n" + prodsOf[x].map(p => data.Prods[p].map(nameOf).join(" ")).join("\n"), ruleCard, "Search rules and their symbols", 20);
}

// cells returns a state's row of the table, as a map from symbol to text.
function cells(n) {
  const state = data.States[n], row = new Map();
  for (const to of data.Rows[state.S]) row.set(data.Entered[to], "s" + to);
  for (const [to] of state.G || []) row.set(data.Entered[to], String(to));
  for (const [p, set] of state.R || []) for (const t of data.Sets[set]) row.set(t, isStart(p) ? "acc" : "r" + p);
  for (const c of state.C || []) row.set(c.Terminal, c.Open || c.Chosen);
  return row;
}

function actions(text) {
  return text.split("/").map((a, i) => [i > 0 && "/",
    /^s?\d/.test(a) ? stateLink(a.replace("s", ""), a)
      : a[0] === "r" ? h("span", {title: data.Prods[a.slice(1)].map(nameOf).toSpliced(1, 0, "→").join(" ")}, a) : a]);
}

const itemRow = (p, dot, set) => h("tr", {}, h("td", {}, item(p, dot)), h("td", {}, set !== undefined && symbolSet(set)));
const hasConflict = n => (data.States[n].C || []).some(c => c.Open);

function stateCard(n) {
  return h("section", {}, h("h2", {}, stateLink(n, "State " + n), hasConflict(n) && h("small", {}, " ", h("span", {class: "bad"}, "has a conflict"))),
    h("div", {class: "scroll"}, h("table", {class: "items"}, data.States[n].K.map(k => itemRow(...k)))));
}

// closureOf returns the items that the kernel of state n brings in, as production, dot and lookaheads.
function closureOf(n) {
  const state = data.States[n], reduces = new Map(state.R || []);
  const isEmpty = p => data.Prods[p].length === 1;
  const itemOf = (p, set) => [p, 0, isEmpty(p) && data.Method !== "LR(0)" ? reduces.get(p) : set];
  const items = (state.G || []).flatMap(([to, set]) => prodsOf[data.Entered[to]].map(p => itemOf(p, set)));
  return items.sort((a, b) => a[0] - b[0]);
}

const targetsOf = n => [...data.Rows[data.States[n].S], ...(data.States[n].G || []).map(([to]) => to)];

function sourcesOf(n) {
  const shifts = data.Rows.map(row => row?.includes(n));
  const leadsHere = state => shifts[state.S] || (state.G || []).some(([to]) => to === n);
  return [...data.States.keys()].filter(i => leadsHere(data.States[i]));
}

function stateDetail(n) {
  const state = data.States[n], closure = closureOf(n), targets = targetsOf(n), sources = sourcesOf(n);
  const part = (title, size, content) => size > 0 && [h("h3", {}, title), size <= 60 ? content() : fold(String(size), content)];
  return fill(stateCard(n), {}, [
    part("Closure", closure.length, () => h("div", {class: "scroll"}, h("table", {class: "items"}, closure.map(k => itemRow(...k))))),
    part("Transitions", targets.length, () => h("div", {class: "flow mono"}, targets.map(to =>
      h("a", {href: "#states/" + to, class: isTerminal(data.Entered[to]) ? "chip terminal" : "chip"}, `${nameOf(data.Entered[to])} → ${to}`)))),
    part("Conflicts", (state.C || []).length, () => h("table", {}, state.C.map(c => h("tr", {},
      h("td", {}, symbol(c.Terminal)), h("td", {}, actions(c.Actions)), h("td", {}, actions(c.Chosen), " ", c.Open ? h("a", {href: "#conflicts", class: "bad"}, data.GLR ? "by default; GLR tries each" : "by default") : "by precedence"))))),
    part("Reached from", sources.length, () => h("div", {class: "mono"}, spaced(sources.map(i => stateLink(i))))),
  ]);
}

function statesView(n) {
  if (data.States[n]) return [stateDetail(n), h("a", {href: "#automaton/" + n}, "Show it in the automaton")];
  const text = n => n + "\n" + data.States[n].K.map(([p, dot]) => data.Prods[p].map(nameOf).toSpliced(dot + 1, 0, "•").toSpliced(1, 0, "→").join(" ")).join("\n") + (hasConflict(n) ? "\nconflict" : "");
  return paged([...data.States.keys()], text, stateCard, "Search by number, by the symbols of an item, or for “conflict”", 40);
}

function tableView(first) {
  const size = data.Columns.length > 200 ? 20 : 60, total = data.States.length;
  first = Math.max(0, Math.min(first || 0, total - 1));
  const numbers = [...data.States.keys()].slice(first, first + size), rows = numbers.map(cells);
  const columns = data.Columns.filter(x => total <= size || rows.some(row => row.has(x))), edge = columns.find(x => !isTerminal(x));
  const go = n => () => location.hash = "#table/" + Math.max(0, n);
  return [
    total > size && h("div", {class: "bar"},
      h("button", {disabled: first === 0, click: go(first - size)}, "Previous"), h("button", {disabled: first + size >= total, click: go(first + size)}, "Next"),
      h("input", {type: "number", min: 0, max: total - 1, value: first, "aria-label": "First state", change: e => go(+e.target.value)()}),
      h("span", {class: "dim"}, `States ${first} to ${numbers.at(-1)}, and the columns that they use`)),
    h("section", {}, h("div", {class: "scroll"}, h("table", {class: "grid"},
      h("thead", {}, h("tr", {}, h("th", {}, "state"), columns.map(x => h("th", {class: x === edge && "edge"}, symbol(x))))),
      h("tbody", {}, rows.map((row, i) => h("tr", {}, h("th", {}, stateLink(numbers[i])), columns.map(x => {
        const text = row.get(x) || "";
        return h("td", {class: (x === edge ? "edge " : "") + (text.includes("/") ? "bad" : "") || false}, text && actions(text));
      }))))))),
  ];
}

// derivation draws an example. A helper's children are spliced into its parent's.
function derivation(example) {
  let leaves = 0;
  const dot = () => leaves === example.Dot && (leaves += 0.5) ? [{text: "•", kind: "dot"}] : [];
  function convert(d, parent) {
    if (d.Leaf) {
      const before = dot();
      leaves = Math.floor(leaves) + 1;
      return [...before, {text: nameOf(d.Symbol), kind: isTerminal(d.Symbol) ? "terminal" : ""}];
    }
    const start = Math.floor(leaves), kids = (d.Children || []).flatMap(kid => convert(kid, d));
    if (parent?.Symbol === d.Symbol && !data.Symbols[d.Symbol].Alts) return kids;
    const hot = example.Action.Kind === 2 ? d.Production === example.Action.Production && Math.floor(leaves) === example.Dot : start < example.Dot && kids.some(kid => kid.kind === "dot");
    return [{text: nameOf(d.Symbol), kind: hot ? "hot" : "", kids: kids.length ? kids : [{text: "ε", kind: ""}]}];
  }
  return forest([...convert(example.Derivation), ...dot()]);
}

function conflictCard(group) {
  const shown = h("div");
  function show(c) {
    shown.replaceChildren(
      h("p", {}, "In ", stateLink(c.State, "state " + c.State), " on ", h("code", {}, symbol(c.Lookahead)), c.Unifying ? ", one input has two derivations." : ", the parser cannot tell these apart."),
      h("div", {class: "pair"}, c.Examples.map(e => h("div", {},
        h("h3", {}, ["", "Shifting", "Reducing", "Accepting"][e.Action.Kind]),
        h("pre", {}, e.Alternative, "  ", h("span", {class: "dim"}, e.Location.File), "\n", h("span", {class: "dim"}, "as in  "), e.Text), derivation(e)))));
  }
  show(group.Conflicts[group.Shortest]);
  return h("section", {}, h("h2", {}, group.Kind[0].toUpperCase() + group.Kind.slice(1), " ", h("small", {}, count(group.Conflicts.length, "conflict"))),
    group.Conflicts.length > 1 && h("select", {"aria-label": "Conflict", change: e => show(group.Conflicts[e.target.selectedIndex])},
      group.Conflicts.map((c, i) => h("option", {selected: i === group.Shortest}, `state ${c.State} on ${nameOf(c.Lookahead)}`))),
    shown, h("h3", {}, "Remedy"), h("pre", {}, group.Remedy));
}

function conflictsView() {
  return [
    data.Groups ? data.Groups.map(conflictCard) : h("section", {}, "There are no conflicts, other than any that precedence settles."),
    data.Omitted > 0 && h("p", {class: "dim"}, `${count(data.Omitted, "more conflict")} are not explained.`),
    data.Warnings && h("section", {}, h("h2", {}, "Warnings"), h("pre", {}, data.Warnings.join("\n"))),
  ];
}

function start() {
  const views = {
    rules: rulesView, automaton: automatonView, states: statesView,
    table: tableView, conflicts: conflictsView, parse: stepperView,
  };
  function route() {
    let [name, argument] = location.hash.slice(1).split("/");
    if (!Object.hasOwn(views, name)) name = data.Input ? "parse" : "rules";
    const conflicts = data.ShiftReduce + data.ReduceReduce;
    document.querySelector("header").replaceChildren(h("h1", {}, data.Title),
      h("span", {class: "dim"}, `${data.Method} · ${count(data.Prods.length - 1, "production")} · ${count(data.States.length, "state")} · `,
        h("span", {class: conflicts > 0 && "bad"}, conflicts ? `${data.ShiftReduce} shift/reduce, ${data.ReduceReduce} reduce/reduce` : "no conflicts")),
      h("nav", {}, Object.keys(views).map(v => h("a", {href: "#" + v, "aria-current": v === name && "page"}, v[0].toUpperCase() + v.slice(1)))));
    document.onkeydown = null;
    document.querySelector("main").replaceChildren(h("div", {}, views[name](parseInt(argument))));
    scrollTo(0, 0);
  }
  const header = document.querySelector("header"); // which may wrap, and which the stepper's controls stay under
  new ResizeObserver(() => document.body.style.setProperty("--header", header.offsetHeight + "px")).observe(header);
  addEventListener("hashchange", route);
  route();
}
