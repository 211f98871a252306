// The answer sheet widget. Saving and marking happen in Python, which answers each edit by its number.

function render({ model, el }) {
  const { root, work, table, inputs } = addSheet(el, model.get("_facts"), model.get("_rows"));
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
  check.addEventListener("click", () => send(true));
  show();
  keepInView(root);
  return listen(model, { _status: show });
}

export default { render };
