// What the activities share. Python holds their state: the browser sends actions and paints views.

/** Replace the children of `parent`, and keep the keyboard's place by `data-key`. */
function refill(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...children.flat(2).filter(Boolean));
  if (key) [...parent.querySelectorAll("[data-key]")].find((e) => e.dataset.key === key)?.focus();
}

const tableOf = (label, header, rows) => h("table", { "aria-label": label },
  h("thead", {}, h("tr", {}, header.map((name) => h(name ? "th" : "td", {}, name)))), h("tbody", {}, rows));
const rowOf = ([first, ...rest], attributes = {}) =>
  h("tr", attributes, h("th", { scope: "row" }, first), rest.map((entry) => h("td", {}, entry)));

/** `build(parts)` lays the activity out, and returns {paint(view, behind), point(cell or null), onDrag(name, right, down)}. */
const board = (name, build) => ({
  render({ model, el }) {
    let turn = model.get("_view").turn ?? 0; // The view that will answer our latest action.
    const python = connect(model, (sentence) => {
      message.textContent = sentence;
      message.dataset.tone = "wrong";
    });
    const send = (...action) => {
      turn += 1;
      python.send(action);
    };
    const [canvas, meter] = [h("div", { class: "fm-canvas" }), h("div")];
    const message = h("div", { class: "fm-message", role: "status", "aria-live": "polite" });
    const root = widgetRoot(name, "fm-board");
    let drawn = null, picture = null, gauge = null;
    const { paint, point, onDrag } = build({
      root, send, message, figure: h("div", { class: "fm-figure" }, canvas, meter), light: (nets) => picture?.light(nets),
    });
    const nameOf = (cell) => model.get("_view").scene.cells[cell].name;
    const hooks = { onPoint: point, onPick: (cell) => send("pick", nameOf(cell)) };
    function update() {
      python.answered();
      const view = model.get("_view"), fixed = JSON.stringify([view.scene, view.gauge]);
      if (fixed !== drawn) {
        drawn = fixed;
        hooks.onDrag = view.may_drag && ((cell, ...by) => onDrag(nameOf(cell), ...by));
        if (picture && view.scene) picture.setScene(view.scene);
        else canvas.replaceChildren((picture = view.scene && makePicture(view.scene, hooks))?.svg ?? "");
        gauge = view.gauge && makeGauge(view.gauge);
        const tall = picture ? view.scene.height / view.scene.font : 0;
        const ems = Math.max(22, Math.min(32, tall), 0.7 * tall, parseFloat(canvas.style.height) || 0);
        canvas.style.height = picture ? `${ems}em` : ""; // It only ever grows, so that the page keeps still.
        canvas.style.maxWidth = picture ? `${(1.6 * view.scene.width) / view.scene.font}em` : "";
        meter.replaceChildren(gauge?.element ?? "");
      }
      picture?.show({ ...view.now, locked: view.locked, picked: view.picked });
      gauge?.show(view.now);
      message.textContent = view.message;
      message.dataset.tone = view.tone;
      turn = Math.max(turn, view.turn ?? 0);
      paint(view, (view.turn ?? 0) < turn);
    }
    el.append(root);
    update();
    keepInView(root);
    return listen(model, { _view: update });
  },
});
