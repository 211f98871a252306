// A problem beside the table to fill in. The answer sheet widget and the class page both show it.
const MOVES = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addProblem(parent, facts) {
  const panel = add(parent, "section", { className: "fm-facts", ariaLabel: "The problem" });
  add(panel, "div", { innerHTML: facts.picture });
  const lists = add(panel, "div");
  for (const [title, items] of Object.entries(facts.lists)) {
    const line = add(lists, "p", { className: "fm-items" });
    add(line, "b", { textContent: title });
    for (const textContent of items) add(line, "span", { textContent });
  }
  if (facts.costs) add(lists, "div", { className: "fm-costs", innerHTML: `<b>Cost matrix</b>${facts.costs}` });
}

// The gains share one heading, which keeps the table narrow enough to stand beside the problem.
function addHeadings(table, { headings, cells, over_cells }) {
  const [top, second] = [add(table, "tr"), add(table, "tr")];
  headings.forEach((textContent, column) => {
    const cell = cells[column - 2];
    if (cell == null) return add(top, "th", { textContent, scope: "col", rowSpan: 2 });
    if (column === 2) add(top, "th", { textContent: over_cells, colSpan: cells.length });
    return add(second, "th", { textContent: cell, scope: "col" });
  });
}

/** Show the problem and `rows`. In each row of `inputs`, the pass and the step come before the boxes. */
function addSheet(parent, facts, rows) {
  const root = add(parent, "div", { className: "fm-sheet" });
  addProblem(root, facts);
  const work = add(root, "div", { className: "fm-work" });
  work.style.setProperty("--cells", facts.cells.length);
  if (facts.notice) add(work, "p", { textContent: facts.notice, className: "fm-failed" });
  add(work, "p", { textContent: facts.rules.join(" ") });
  const table = add(add(work, "div", { className: "fm-grid" }), "table");
  addHeadings(table, facts);

  const inputs = rows.map((row) => {
    const line = add(table, "tr", { className: row[1] === "1" ? "fm-first" : "" });
    return row.map((value, column) => {
      if (column < 2) return add(line, "th", { textContent: value, value, scope: "row" });
      const input = add(add(line, "td"), "input", { value, maxLength: 200, spellcheck: false });
      input.dataset.place = `${row[0]} ${row[1]} ${column}`;
      input.setAttribute("aria-label", `pass ${row[0]}, ${facts.move} ${row[1]}, ${facts.headings[column]}`);
      for (const name of ["autocapitalize", "autocomplete", "autocorrect"]) input.setAttribute(name, "off");
      return input;
    });
  });
  table.addEventListener("keydown", (event) => {
    if (!(event.key in MOVES) || event.shiftKey || event.ctrlKey || event.metaKey) return;
    const y = inputs.findIndex((row) => row.includes(event.target));
    inputs[y + MOVES[event.key]]?.[inputs[y].indexOf(event.target)].focus();
    event.preventDefault();
    event.stopPropagation();
  });
  return { root, work, table, inputs };
}
