const MOST_CELLS_IN_VIEW = 10; // With more, the tables scroll,
const SMALLEST_FONT = 10; // and so does a picture that would need smaller letters than this.

export default board("Practice", ({ root, send, figure, message, light }) => {
  const [where, tally] = [h("b", { class: "fm-where" }), h("span", { class: "fm-title" })];
  const title = h("span", { class: "fm-title" }), isKl = () => view.algorithm === "kl";
  const [asked, history] = [h("div", { tabindex: -1 }), h("div", { tabindex: 0, role: "group", "aria-label": "Moves" })];
  const writing = h("div", { class: "fm-writing", tabindex: 0, role: "group", "aria-label": "The netlist in writing" });
  const controls = h("div", { class: "fm-buttons" });
  const copies = h("input", { type: "checkbox", "data-key": "copies", onchange: () => send("copy_gains", copies.checked) });
  const option = h("label", {}, copies, "Fill in the gains that a move cannot change");
  let inputs = new Map(), view = {};
  const entries = () => Object.fromEntries([...inputs].map(([name, input]) => [name, input.value]));
  const press = (text, action, more = {}) => button(text, () => send(...action()), { "data-key": text, ...more });

  /** All the nets of a cell are lit alike, which says nothing of its gain. A hint's nets stay lit. */
  function point(cell) {
    const nets = view.scene.nets.flatMap((net, n) => (net.cells.includes(cell) ? [n] : []));
    light(cell != null ? { lit: nets } : view.lit.length ? { lit: view.lit } : null);
  }

  function inputFor(name, label) {
    const onkeydown = (event) => {
      if (event.key !== "Enter") return;
      const blank = [...root.querySelectorAll("td input")].find((other) => !other.value.trim());
      if (blank && blank !== event.target) blank.focus(); else send("check", entries());
    };
    if (!inputs.has(name)) {
      inputs.set(name, h("input", { "aria-label": label, "data-key": `input ${name}`, autocomplete: "off", onkeydown }));
    }
    const wrong = view.wrong.includes(name);
    inputs.get(name).setAttribute("aria-invalid", wrong);
    return h("span", {}, inputs.get(name), h("b", { class: "fm-cross" }, wrong ? "✗" : ""));
  }

  function freeCells() {
    const rows = view.rows.map(({ name, label, side, before, gain }) => {
      const cell = view.scene.cells.findIndex((other) => other.name === name);
      const pick = press(label, () => ["pick", name], { "aria-label": `Move ${name}`, "data-key": `move ${name}`, "aria-pressed": isKl() && String(view.picked.includes(cell)) });
      const entry = gain ? `${gain} ✓` : inputFor(name, `${view.symbol} of ${name}`);
      return rowOf([view.stage === "base" ? pick : label, ...(isKl() ? [side] : []), before, entry], { onmouseenter: () => point(cell), onmouseleave: () => point(null) });
    });
    return tableOf("Free cells", ["cell", ...(isKl() ? ["side"] : []), "was", view.symbol], rows);
  }

  function windowEnds() {
    const ends = ["low", "high"].filter((end) => end in view.unanswered);
    return ends.length > 0 && tableOf("The window", ["window", view.area], ends.map((end) => rowOf([end, inputFor(end, view.unanswered[end])])));
  }

  function moves() {
    const over = view.stage === "prefix" || view.stage === "done";
    const names = isKl() ? ["gain", "G", "cut"] : ["gain", "G", "area", "cut"];
    const fate = (m) => (view.stage === "prefix" ? press(`Keep ${m}`, () => ["keep", m]) : m > view.keep ? "undone" : m ? "kept" : "");
    const rows = view.history.map((row, m) => {
      const figures = names.map((name) => row[name] ?? (name in view.unanswered && m === view.history.length - 1 ? inputFor(name, view.unanswered[name]) : ""));
      return rowOf([m, row.moved, ...figures, ...(over ? [fate(m)] : [])], { class: view.stage === "done" && m > view.keep && "fm-undone-row" });
    });
    return tableOf("Moves so far", ["m", "moved", ...names.map((name) => ({ gain: view.gain, area: view.area })[name] ?? name), ...(over ? [""] : [])], rows);
  }

  function paint(next) {
    const hadFocus = root.contains(document.activeElement), moved = next.key !== view.key || next.stage !== view.stage;
    if (next.key !== view.key) inputs = new Map();
    view = next;
    const { stage, unanswered } = view;
    where.textContent = view.where;
    title.textContent = view.title;
    tally.textContent = view.tally;
    point(null);
    root.classList.toggle("fm-kl", isKl());
    root.style.setProperty("--cells", Math.min(view.scene.cells.length, MOST_CELLS_IN_VIEW));
    root.classList.toggle("fm-many", view.scene.cells.length > MOST_CELLS_IN_VIEW);
    figure.querySelector("svg").style.minHeight = `${(SMALLEST_FONT * view.scene.height) / view.scene.font}px`;
    copies.checked = view.copies_gains;
    root.classList.toggle("fm-no-gauge", ["low", "high", "area"].some((name) => name in unanswered));
    refill(asked, stage === "gains" || stage === "base" ? freeCells() : windowEnds());
    refill(history, moves());
    const matrix = view.matrix && tableOf("The cost matrix", view.matrix[0], view.matrix.slice(1).map((row) => rowOf(row)));
    refill(writing, matrix, view.writing.map((line) => h("div", {}, unbroken(line))));
    refill(controls,
      (stage === "gains" || stage === "figures") && press("Check", () => ["check", entries()], { class: "fm-next" }),
      stage === "base" && !isKl() && press("No cell may move", () => ["end"]),
      stage === "done" && view.keep > 0 && press("Next pass", () => ["next_pass"], { class: "fm-next" }),
      stage !== "done" && press("Hint", () => ["hint", entries()]),
      press("Undo", () => ["undo"], { disabled: !view.may_undo }), press("New problem", () => ["new"]), option);
    if (moved) [asked.scrollTop, history.scrollTop] = [0, history.scrollHeight];
    if (hadFocus && (moved || !root.contains(document.activeElement) || document.activeElement.matches("td input"))) {
      // Never a button: one Enter too many would press it.
      const wrong = root.querySelector("[aria-invalid=true]");
      (wrong ?? root.querySelector("td input") ?? asked).focus({ preventScroll: !wrong });
      wrong?.select();
    }
  }

  root.classList.add("fm-practice");
  root.append(h("div", { class: "fm-top" }, where, title, tally),
    h("div", { class: "fm-sides" }, figure, h("div", { class: "fm-work" }, h("div", { class: "fm-tables" }, asked, history), writing)),
    message, controls);
  return { paint, point };
});
