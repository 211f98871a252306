// The player's panels. Each is made by a function that returns {element, paint(now, on)}, where `now`
// is the cursor's account of the step, and `on` says which panels are shown.

const MANY = 40; // With more cells than this, single moves matter less than the course of the pass.
const SMALL_PRINT = ["code", "buckets"]; // Off at first in a lecture, if all panels were on.
const CODE_LINES = { gains: 2, choice: 3, move: 4, update: 5, prefix: 6, rollback: 7 };
const minus = (number) => String(number).replace("-", "−");
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const pauseSign = () => h("i", { class: "fm-paused", title: "Blocked for now" });
const panel = (name, heading, ...children) =>
  h("div", { class: `fm-panel fm-${name}-panel` }, heading && h("div", { class: "fm-title" }, heading), ...children);

function picturePanel(cursor) {
  const { note, columns, labels } = cursor.data;
  let { scene } = cursor;
  if (!scene) return { element: panel("picture", null, note), paint() {} };
  const picture = makePicture(scene, { onPoint: (cell) => cursor.point(cell) });
  const key = h("div", { class: "fm-key" });

  function legend({ phase, base, over }, locked, blocked) {
    if (phase === "update") return base.length > 1 ? "The edges that change a D are bold." : "The critical nets of this move are bold.";
    return ["Dashed: cut net", base.length && `ring: ${phase === "choice" ? "moves next" : "just moved"}`,
      locked.length && `${scene.dots ? "hollow" : "padlock"}: has moved`, blocked.length && !scene.dots && "pause: blocked for now",
      over && scene.note].filter(Boolean).join(" · ");
  }

  function light(now, on, usual) {
    const { phase, move, view, table, hidden } = now, cell = cursor.pointed;
    key.textContent = usual;
    if (cell == null) return picture.light(phase === "update" && move.lit.length && { lit: move.lit });
    const row = table.rows.find(([number]) => number === cell);
    if (!on.gains || !row || !view.fs || phase === "move" || hidden.includes(cell)) {
      return picture.light({ lit: picture.netsOf(cell) });
    }
    const nets = { fs: view.fs[cell], te: view.te[cell] };
    const names = (kind) => nets[kind].map((n) => scene.nets[n].called).join(", ");
    key.replaceChildren(...["fs", "te"].map((kind, i) => h("b", { class: `fm-${kind}` },
      on.forces ? `${columns[i + 1]}(${labels[cell]}) = ${row[i + 1]}` : `${["Saves", "Costs"][i]} ${row[i + 1]}`,
      nets[kind].length ? ` (${nets[kind].length > 1 ? "nets" : "net"} ${names(kind)})` : "")));
    picture.light(nets);
  }

  function paint(now, on) {
    const { pass, made, view, base, decided, over } = now;
    const moved = cursor.moved(pass, over ? pass.keep : made), sides = [...pass.sides];
    for (const cell of moved) sides[cell] = sides[cell] === "A" ? "B" : "A";
    const locked = over ? [] : moved, showsBlocked = decided && !over && (on.gains || on.gauge || on.buckets);
    const blocked = showsBlocked ? view.rows.filter((row) => row[4] === "blocked").map((row) => row[0]) : [];
    if (scene !== cursor.scene) picture.setScene((scene = cursor.scene));
    picture.show({ sides, headings: view.headings, base, locked, blocked });
    cursor.onPoint = () => light(now, on, legend(now, locked, blocked));
    cursor.onPoint();
  }

  return { element: panel("picture", null, h("div", { class: "fm-canvas" }, picture.svg), key), paint };
}

function gainsPanel(cursor) {
  const { columns, names, labels, winner, caption, table_ems, sides } = cursor.data, [head, body] = [h("tr"), h("tbody")];
  const widths = h("colgroup"), rows = cursor.now.table.rows.length + (caption ? 2 : 1);
  const table = h("table", { "aria-label": "Gains" }, caption && h("caption", {}, caption), widths, h("thead", {}, head), body);
  const element = panel("gains", null, h("div", { class: "fm-scroll", tabindex: 0 }, table));
  const chosen = (items, on) => items.filter((_, i) => on.forces || (i !== 1 && i !== 2));

  /** In Kernighan-Lin, the side that a cell is on in the table, as in " in A". */
  function sideOf(cell, { pass, index, phase, over }) {
    if (!sides) return "";
    const hasMoved = cursor.moved(pass, over ? pass.keep : index + (phase === "update" ? 1 : 0)).includes(cell);
    return h("span", { class: "fm-scale" }, ` in ${sides[(pass.sides[cell] === "A") === hasMoved ? 1 : 0]}`);
  }

  function statusOf(cell, status, { phase, move, base, decided, over }) {
    if (over) return "";
    if (status === "locked") return status;
    if (!decided) return "free";
    if (base.includes(cell)) return winner;
    return status === "free" && phase === "choice" && move.tied.includes(cell) ? "tied" : status;
  }

  function row([cell, fs, te, gain, status], now, on) {
    const shown = statusOf(cell, status, now), was = now.phase === "update" && now.move.was[cell];
    const [f, t, g] = now.hidden.includes(cell) ? ["?", "?", "?"] : [fs, te, gain];
    return h("tr", {
      class: classes({ [`fm-${shown}`]: true, "fm-base": now.base.includes(cell) }),
      "data-cell": names[cell], onmouseenter: () => cursor.point(cell), onmouseleave: () => cursor.point(null),
    }, chosen([h("th", { scope: "row", title: names[cell] }, labels[cell], sideOf(cell, now)), h("td", {}, f), h("td", {}, t), h("td", { class: "fm-gain" }, g),
      h("td", {}, shown === "blocked" && pauseSign(), was ? h("b", { class: "fm-was" }, `was ${was}`) : shown)], on));
  }

  /** A long table scrolls within its panel, and no further than it must to show the base cell. */
  function follow(base) {
    const box = table.parentNode, height = base.offsetHeight;
    box.scrollTop = clamp(box.scrollTop, base.offsetTop + 2 * height - box.clientHeight, base.offsetTop - 2 * height);
  }

  function paint(now, on) {
    const ems = chosen(table_ems, on);
    table.style.setProperty("--ems", sum(ems));
    widths.replaceChildren(...ems.map((width) => h("col", { style: `width:${(100 * width) / sum(ems)}%` })));
    head.replaceChildren(...chosen(columns, on).map((name) => h("th", { scope: "col" }, name)));
    body.replaceChildren(...now.table.rows.map((values) => row(values, now, on)));
    body.classList.toggle("fm-stale", now.phase === "move");
    if (now.base.length) follow(body.querySelector(".fm-base") ?? body);
  }

  element.style.setProperty("--rows", rows);
  return { element, paint, tall: 1.45 * rows, wide: (on) => sum(chosen(table_ems, on)) };
}

function gaugePanel({ data }) {
  if (!data.gauge) return null;
  const gauge = makeGauge(data.gauge);
  return { element: panel("gauge", null, gauge.element), paint: ({ view }) => gauge.show(view), tall: 4.5, wide: () => 16 };
}

function codePanel({ data }) {
  const lines = data.code.map((line) => h("div", {}, line));

  function paint({ phase, index }) {
    const lit = phase === "gains" && !index ? 1 : CODE_LINES[phase];
    lines.forEach((line, i) => line.classList.toggle("fm-base", i === lit));
  }

  return { element: panel("code", null, lines), paint, tall: 10.5, wide: () => 19 };
}

function bucketsPanel(cursor) {
  const { arrays, slots, labels } = cursor.data;
  if (!arrays) return null;
  const lists = arrays.map(() => h("div"));

  function bucket([gain, entries, more, blocked], isMax, { base, decided }) {
    const chip = (cell) => {
      const isBlocked = decided && blocked.includes(cell), isBase = base.includes(cell);
      return h("span", { class: classes({ "fm-chip": true, "fm-base": isBase, "fm-blocked": isBlocked }), title: isBlocked && "Blocked for now" }, labels[cell]);
    };
    return h("div", { class: "fm-bucket" }, h("span", { class: "fm-max" }, isMax ? "▸" : ""),
      h("span", { class: "fm-slot" }, gain), entries.map(chip), more ? h("span", { title: `${more} more` }, `+${more}`) : "");
  }

  const isLarge = (on) => !on.code && !on.chart && !on.gauge; // Then the buckets are the subject.

  function paint(now, on) {
    element.classList.toggle("fm-large-buckets", isLarge(on));
    lists.forEach((list, side) => {
      const buckets = now.hidden.length || now.over ? [] : now.table.buckets[side];
      const top = buckets.findIndex(([, entries]) => entries.length);
      list.replaceChildren(...buckets.map((row, i) => bucket(row, i === top, now)));
    });
  }

  const sides = arrays.map((name, i) => h("div", { "data-array": SIDES[i] }, h("div", { class: "fm-title" }, name), lists[i]));
  const element = panel("buckets", null, h("div", { class: "fm-arrays", style: `--slots:${slots}` }, sides), h("div", { class: "fm-scale" }, "▸ max gain. Newest cell first."));
  return { element, paint, tall: 1.3 * slots + 3, wide: (on) => (isLarge(on) ? 31 : 22.5) };
}

/** Kernighan-Lin's gain of each free pair. It is empty while the pair is still to be predicted. */
function pairsPanel({ data }) {
  const grids = data.parts.filter((part) => part.pairs).map((part) => part.pairs);
  if (!grids.length) return null;
  const rows = Math.max(...grids.map((grid) => grid.rows.length)) + 1;
  const ems = Math.max(...grids.map(({ header }) => sum(header.map((name) => 0.55 * Math.max(name.length, 4) + 0.6))));
  const [table, note] = [h("table", { "aria-label": "The gain of each pair" }), h("div", { class: "fm-scale" })];

  function paint({ move, decided, phase }) {
    const grid = move && decided && phase !== "gains" ? move.pairs : { header: [], rows: [], note: "" };
    const entry = ([text, mark], i) => (i ? h("td", { class: mark === "best" && "fm-base" }, text) : h("th", { scope: "row" }, text));
    table.replaceChildren(h("tr", {}, grid.header.map((name) => h("th", { scope: "col" }, name))),
      ...grid.rows.map((row) => h("tr", {}, row.map(entry))));
    note.textContent = grid.note;
  }

  const element = panel("pairs", "The gain of each pair", h("div", { style: `height:${1.4 * rows}em` }, table), note);
  return { element, paint, tall: 1.4 * rows + 2.5, wide: () => Math.max(16, ems) };
}

/** How many moves of a pass get the chart and half of Play's time. Its long tail would dwarf the part that is kept. */
function mainPart({ moves, keep }) {
  const part = Math.max(MANY, Math.ceil(1.2 * keep));
  return keep && part < moves.length / 2 ? part : moves.length;
}

const chartedMoves = ({ pass, made }, secret) => (secret || made > mainPart(pass) ? pass.moves.length : mainPart(pass));

/** G so far. Of a long pass the rest is drawn faintly too, so that one can click on what is to come. */
function chartMarks(now, secret) {
  const { pass, made, phase } = now, { total_texts: texts, best, keep } = pass, isLong = pass.moves.length > MANY;
  const moves = chartedMoves(now, secret), totals = pass.totals.slice(0, moves + 1);
  const known = secret ? totals.slice(0, made + 1) : totals, decided = ENDING.includes(phase) && now.decided;
  const [low, top] = [Math.min(...known), Math.max(...known)], high = top > 0 ? top : low < 0 ? 0 : 1;
  const [x, y] = [(m) => (100 * m) / Math.max(1, moves), (g) => (100 * (high - g)) / (high - low)];
  const every = [1, 2, 5, 10, 20, 50, 100, 200, 500].find((gap) => moves / gap <= (moves > 10 ? 6 : 10));
  const levels = new Set([high, low, ...(Math.min(-low, high) > (high - low) / 4 ? [0] : [])]);
  const dot = (m, r, name) => h("circle", { cx: `${x(m)}%`, cy: `${y(totals[m])}%`, r, class: name });
  const curve = (from, to, name) =>
    h("path", { class: name, d: `M${totals.slice(from, to + 1).map((g, i) => `${x(from + i).toFixed(2)} ${y(g).toFixed(2)}`).join("L")}` });
  const level = (g) => (texts[totals.indexOf(g)]?.length < 6 ? texts[totals.indexOf(g)] : minus(g.toLocaleString("en", { notation: "compact" })));
  return [
    decided ? h("rect", { class: "fm-kept", width: `${x(keep)}%`, height: "100%" }) : [],
    h("line", { class: "fm-axis", y2: "100%" }),
    [...new Set([...levels, 0])].map((g) => h("line", { class: g ? "fm-level" : "fm-axis", x2: "100%", y1: `${y(g)}%`, y2: `${y(g)}%` })),
    [...levels].map((g) => h("text", { x: "-0.7em", y: `${y(g)}%`, dy: ".35em", "text-anchor": "end" }, level(g))),
    totals.map((_, m) => (m % every ? [] : h("text", { x: `${x(m)}%`, y: "100%", dy: "1.45em", "text-anchor": "middle" }, m))),
    h("svg", { viewBox: "0 0 100 100", preserveAspectRatio: "none" }, isLong && !secret && curve(made, moves, "fm-to-come"),
      curve(0, decided ? keep : made, "fm-curve"), decided && curve(keep, moves, "fm-undone")),
    isLong ? dot(made, "0.3em", "fm-point") : totals.slice(0, made + 1).map((_, m) => dot(m, "0.22em", "fm-point")),
    decided ? best.map((m) => dot(m, "0.42em", m === keep ? "fm-keep" : "fm-tie")) : [],
  ].flat(2);
}

function chartPanel(cursor, actions) {
  const svg = h("svg", { role: "img" }), total = h("b");

  function onclick(event) {
    const { now } = cursor, { left, width } = plot.getBoundingClientRect();
    const index = Math.round(clamp((event.clientX - left) / width, 0, 1) * chartedMoves(now, cursor.get("ask")));
    actions.go(cursor.find({ number: now.number, index }));
  }

  function paint(now) {
    const { pass: { total_texts: texts, keep }, made, over } = now;
    svg.replaceChildren(...chartMarks(now, cursor.get("ask")));
    svg.setAttribute("aria-label", `G after each move so far: ${texts.slice(1, made + 1).slice(-MANY).join(", ") || "none"}`);
    total.textContent = texts[over ? keep : made];
  }

  const plot = h("div", { class: "fm-plot", onclick, title: "Click to go to a move" }, svg);
  return { element: panel("chart", ["Cumulative gain G = ", total], plot), paint, tall: 7.5, wide: () => 16 };
}

/** The words keep to what the panels on show have introduced. */
function sentencePanel(cursor) {
  const text = h("div");
  const element = h("div", { class: "fm-sentence", role: "status", "aria-live": "polite", "aria-atomic": "true", tabindex: 0 }, text);

  function wording({ pass, last, move, phase, index, hidden, decided }, on) {
    const { columns, called, noun } = cursor.data, knowsGains = on.gains || on.buckets || on.code || cursor.byPhases;
    const knowsG = on.chart || on.code, voice = (part, knows) => (knows ? part.words : part.simple);
    const recap = last ? voice(last, knowsG).move : pass.words.start;
    const lead = cursor.byPhases ? phase === "gains" && !index : (knowsGains || knowsG) && phase !== "rollback";
    let sentence = move ? voice(move, phase === "move" ? knowsG : knowsGains)[phase] : voice(pass, knowsG)[phase];
    if (hidden.length) sentence = `What is the ${columns[3]} of ${called[hidden[0]]}?`;
    else if (!decided) sentence = move ? "What moves next, and why?" : `The pass is over. How many ${noun}s does it keep?`;
    return [lead ? recap : "", sentence].map(unbroken);
  }

  function paint(now, on) {
    const [recap, sentence] = wording(now, on);
    text.replaceChildren(h("span", { class: "fm-recap" }, recap), " ", ...sentence);
    // The box keeps its height. Words that are too many for it get smaller type, and then scroll.
    element.classList.remove("fm-long");
    element.classList.toggle("fm-long", element.scrollHeight > element.clientHeight);
    element.scrollTop = 0;
  }

  return { element, paint };
}

const PANELS = {
  picture: picturePanel, gains: gainsPanel, pairs: pairsPanel, gauge: gaugePanel, code: codePanel, buckets: bucketsPanel,
  chart: chartPanel, sentence: sentencePanel,
};
const COLUMN_EMS = 30; // The height of a column of panels.
const LECTURE_PICTURE_EMS = 42; // The least width of the picture in a lecture.
const FEW = 15; // Up to this many cells, the first column is always beside the picture.

/** The panels in one column if they fit, and otherwise in two. */
function inColumns(names, panels) {
  const tall = (column) => sum(column.map((name) => panels[name].tall));
  if (tall(names) <= COLUMN_EMS) return [names, []];
  const first = names.filter((name) => name === "gains" || name === "gauge"), second = [];
  for (const name of names.filter((other) => !first.includes(other))) {
    const isFull = tall([...second, name]) > COLUMN_EMS;
    (isFull && tall(first) < tall(second) ? first : second).push(name);
  }
  return first.length ? [first, second] : [second, first];
}

/** How many columns of these `widths` can stand beside the picture in `main`, and leave it legible. */
function columnsBeside(main, widths, { scenes: { graph }, names }) {
  if (!graph || !main.offsetWidth) return widths.length;
  const em = parseFloat(getComputedStyle(main).fontSize);
  const left = (count) => main.offsetWidth - em * sum(widths.slice(0, count).map((width) => width + 1.1));
  const scale = (count) => Math.min(left(count) / graph.width, main.offsetHeight / graph.height);
  const least = graph.dots || names.length <= FEW ? 1 : 0;
  return [2, 1].find((count) => scale(count) >= Math.min(0.66, 0.85 * scale(0))) ?? least;
}

/** In a lecture the picture comes first: the panels share one column unless two leave it enough room. */
function columnsInLecture(main, shares, widths) {
  const ems = main.offsetWidth / parseFloat(getComputedStyle(main).fontSize);
  const left = ems - sum(widths.map((width) => width + 1.1));
  const names = shares.flat();
  if (!shares[1].length || names.some((name) => SMALL_PRINT.includes(name))) return shares;
  return left >= LECTURE_PICTURE_EMS ? [names.slice(0, 1), names.slice(1)] : [names, []];
}

/** The panels in their places, and the menu that switches them. */
function makePanels(cursor, actions) {
  const made = Object.entries(PANELS).map(([name, make]) => [name, make(cursor, actions)]);
  const panels = Object.fromEntries(made.filter(([, part]) => part));
  const names = Object.keys(panels).flatMap((name) => (name === "gains" ? [name, "forces"] : name));
  const columns = [0, 1].map(() => h("div", { class: "fm-column" }));
  const picture = h("div", { class: "fm-column fm-with-picture" }, panels.picture.element);
  const element = h("div", { class: "fm-main" }, picture), below = h("div", { class: "fm-below" });
  const smallPrint = new Set(SMALL_PRINT);

  function shown() {
    const asked = new Set(["picture", "sentence", ...cursor.get("show")]);
    const isCrowded = cursor.get("lecture") && ["gains", "chart", ...SMALL_PRINT].every((name) => asked.has(name));
    if (asked.has("forces") || cursor.get("ask") || cursor.get("phases")) asked.add("gains");
    if (asked.has("gains") || asked.has("buckets")) asked.add("pairs");
    const isOn = (name) => asked.has(name) && !cursor.get("hide").includes(name) && !(isCrowded && smallPrint.has(name));
    return Object.fromEntries(names.map((name) => [name, isOn(name)]));
  }

  function onchange({ target: { name, checked } }) {
    if (cursor.get("lecture")) smallPrint.delete(name);
    const without = (trait) => cursor.get(trait).filter((other) => other !== name);
    cursor.set(checked ? { hide: without("hide"), show: [...without("show"), name] } : { hide: [...without("hide"), name] });
    arrange();
    cursor.onChange();
  }

  /** Columns for which there is no room beside the picture go under the controls. */
  function arrange() {
    const on = shown();
    for (const box of switches) box.checked = on[box.name];
    for (const [name, part] of Object.entries(panels)) part.element.hidden = !on[name];
    picture.hidden = !on.picture;
    const widthOf = (share) => Math.max(0, ...share.map((name) => panels[name].wide(on)));
    let shares = inColumns(Object.keys(panels).filter((name) => on[name] && panels[name].tall), panels);
    if (cursor.get("lecture") && on.picture && cursor.scene) shares = columnsInLecture(element, shares, shares.map(widthOf));
    const widths = shares.map(widthOf);
    const beside = on.picture && !cursor.get("lecture") ? columnsBeside(element, widths, cursor.data) : 2;
    columns.forEach((column, i) => {
      column.replaceChildren(...shares[i].map((name) => panels[name].element));
      column.style.setProperty("--wide", widths[i]);
      column.hidden = !shares[i].length;
      (i < beside ? element : below).append(column);
    });
    element.classList.toggle("fm-alone", !shares.flat().length);
    below.hidden = columns.slice(beside).every((column) => column.hidden);
  }

  const switches = names.map((name) => h("input", { type: "checkbox", name, onchange }));
  const menu = h("details", {}, h("summary", {}, "Panels"),
    h("div", { class: "fm-menu" }, switches.map((box) => h("label", {}, box, box.name))));

  function paint(now, on) {
    element.style.setProperty("--scene-width", cursor.scene?.width ?? 0);
    element.style.setProperty("--natural", `${cursor.scene?.height ?? 0}px`);
    for (const name of Object.keys(panels)) if (on[name]) panels[name].paint(now, on);
  }

  return { element, below, sentence: panels.sentence.element, menu, shown, arrange, paint };
}
