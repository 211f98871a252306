// A grid of inputs. Saving and marking happen in Python, which answers each edit by its number.
const MOVES = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addProblem(parent, facts) {
  const panel = add(parent, "section", { className: "fm-facts", ariaLabel: "The problem" });
  add(panel, "div", { innerHTML: facts.picture });
  const lists = add(panel, "div");
  for (const [title, items] of [["Areas", facts.areas], ["Nets", facts.nets]]) {
    const line = add(lists, "p", { className: "fm-items" });
    add(line, "b", { textContent: title });
    for (const textContent of items) add(line, "span", { textContent });
  }
}

// The gains share one heading, which keeps the table narrow enough to stand beside the problem.
function addHeadings(table, headings, { cells, gain }) {
  const [top, second] = [add(table, "tr"), add(table, "tr")];
  headings.forEach((textContent, column) => {
    const cell = cells[column - 2];
    if (cell == null) return add(top, "th", { textContent, scope: "col", rowSpan: 2 });
    if (column === 2) add(top, "th", { textContent: `${gain} before the move`, colSpan: cells.length });
    return add(second, "th", { textContent: cell, scope: "col" });
  });
}

function render({ model, el }) {
  const [facts, headings] = [model.get("_facts"), model.get("_headings")];
  const root = add(el, "div", { className: "fm-sheet" });
  addProblem(root, facts);
  const work = add(root, "div", { className: "fm-work" });
  work.style.setProperty("--cells", facts.cells.length);
  add(work, "p", { textContent: facts.rules.join(" ") });
  const table = add(add(work, "div", { className: "fm-grid" }), "table");
  addHeadings(table, headings, facts);

  const inputs = model.get("_rows").map((row) => {
    const line = add(table, "tr", { className: row[1] === "1" ? "fm-first" : "" });
    return row.map((value, column) => {
      if (column < 2) return add(line, "th", { textContent: value, value, scope: "row" });
      const input = add(add(line, "td"), "input", { value, maxLength: 200, spellcheck: false });
      input.dataset.place = `${row[0]} ${row[1]} ${column}`;
      input.setAttribute("aria-label", `pass ${row[0]}, move ${row[1]}, ${headings[column]}`);
      input.setAttribute("autocapitalize", "off");
      return input;
    });
  });
  const bar = add(work, "p");
  const check = add(bar, "button", { textContent: "Check" });
  check.hidden = model.get("_feedback") === "none";
  const status = add(bar, "span", { role: "status" });
  const result = add(work, "div", { ariaLive: "polite" });

  let edit = 0;
  // A save is slow in the browser site, so what is typed during one waits for the next.
  let isSaving = false;
  let isHeld = false;
  function tell(text, failed) {
    status.textContent = text;
    status.className = failed ? "fm-failed" : "";
  }
  const python = connect(model, (sentence) => {
    isSaving = false;
    tell(`NOT saved. ${sentence}`, true);
  });
  function send(check) {
    edit = Math.max(edit, model.get("_status").edit) + 1;
    [isSaving, isHeld] = [true, false];
    tell("Saving…");
    python.answered(); // The time to answer starts again.
    python.send({ rows: inputs.map((row) => row.map((input) => input.value)), edit, check });
  }
  function show() {
    const now = model.get("_status");
    if (now.edit < edit) return;
    if (isHeld) return send(false);
    isSaving = false;
    python.answered();
    tell(now.text, now.failed);
    result.innerHTML = now.html ?? "";
    const rows = model.get("_rows");
    inputs.forEach((row, y) =>
      row.slice(2).forEach((input, x) => {
        const flag = now.flags?.[input.dataset.place];
        if (input.value !== rows[y][x + 2]) input.value = rows[y][x + 2];
        input.parentNode.dataset.flag = flag === undefined ? "" : flag ? "✗" : "→";
        input.setAttribute("aria-invalid", Boolean(flag));
      }),
    );
  }

  table.addEventListener("input", () => {
    if (isSaving) isHeld = true;
    else send(false);
  });
  table.addEventListener("focusout", (event) => {
    if (isHeld && !table.contains(event.relatedTarget)) send(false); // Before another cell runs.
  });
  table.addEventListener("keydown", (event) => {
    if (!(event.key in MOVES) || event.shiftKey || event.ctrlKey || event.metaKey) return;
    const y = inputs.findIndex((row) => row.includes(event.target));
    inputs[y + MOVES[event.key]]?.[inputs[y].indexOf(event.target)].focus();
    event.preventDefault();
    event.stopPropagation();
  });
  check.addEventListener("click", () => send(true));
  show();
  keepInView(root);
  return listen(model, { _status: show });
}

export default { render };
