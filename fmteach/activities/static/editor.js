const FIELDS = [
  { nets: ["Nets (* 2 gives a weight), or paste a whole problem", "such as\nN1: a b c\nN2 = {a, b}, N3 = {c, d} * 2"] },
  { cells: ["Areas (1 if left out)", "such as a=2 b=4, or area(a) = 2"] },
  { start: ["Start on the first side (or click the cells)", "such as a b"] },
  { balance: ["Balance"], limit: ["Its value"], tie: ["Tied cells"], prefix: ["Tied prefixes"] },
  { title: ["Title"], sides: ["Names of the sides"], gain: ["Name of the gain"] },
];

export default board("Editor", ({ root, send, figure, message }) => {
  const controls = {}, errors = {}, form = h("div", { class: "fm-form" });
  const way = h("select", { "aria-label": "The algorithm to practise" });
  let pastes = 0;
  const tidy = button("Tidy", () => send("tidy"), { title: "Forget the places of the cells, and lay them out again" });
  const hint = h("div", { class: "fm-title fm-hint" }, "Click a cell to change its side. Drag it to place it. Tidy places all cells again.");
  const onDrag = (name, right, down) => send("drag", name, right, down);
  const replace = button("Replace it", () => send("save", true));

  function field(name, label, example, choices) {
    const attributes = {
      name, placeholder: example, spellcheck: "false", autocomplete: "off", "aria-label": label,
      oninput: () => send("type", name, controls[name].value),
    };
    controls[name] = choices ? h("select", attributes, choices.map((choice) => h("option", {}, choice)))
      : h(name === "nets" ? "textarea" : "input", { ...attributes, rows: 7 });
    errors[name] = h("div", { class: "fm-error", role: "alert" });
    return h("label", {}, label, controls[name]);
  }

  function paint(view, behind) {
    if (!form.children.length) {
      form.append(...FIELDS.flatMap((row) => [
        h("div", { class: "fm-fields" }, Object.entries(row).map(([name, [label, example]]) => field(name, label, example, view.choices[name]))),
        ...Object.keys(row).map((name) => errors[name])]));
      figure.append(hint);
      way.append(...view.ways.map((name) => h("option", {}, name)));
      root.append(h("div", { class: "fm-sides" }, form, figure), message,
        h("div", { class: "fm-buttons" }, field("file", "File"), button("Save", () => send("save", false), { class: "fm-next" }), replace,
          button("Practise", () => send("practise", way.value), { title: "Do a pass on this problem by hand" }), way, tidy,
          button("Clear", () => confirm("Clear the nets, areas, start and title?") && send("clear"))));
    }
    const wasPasted = view.pastes !== pastes;
    if (!behind) pastes = view.pastes;
    // An answer to an earlier keystroke must not undo a later one.
    for (const [name, control] of Object.entries(controls)) {
      if (!behind && (wasPasted || control !== document.activeElement)) control.value = view.form[name];
      errors[name].textContent = view.errors[name] ?? "";
      control.setAttribute("aria-invalid", name in view.errors);
    }
    replace.hidden = !view.asks;
    hint.hidden = !view.may_drag;
    tidy.disabled = !view.may_tidy;
  }

  return { paint, onDrag };
});
