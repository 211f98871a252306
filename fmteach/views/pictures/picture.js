// Paints the scenes that Python computes.

/** The gauge of area(A) in its window, from `gauge_data`. */
function makeGauge({ name, window, total, marks: [low, target, high] }) {
  const [area, needle] = [h("b"), h("i", { class: "fm-needle" })];
  const element = h("div", {}, h("div", { class: "fm-title" }, `${name} = `, area, ` of ${total}`),
    h("div", { class: "fm-bar" }, h("i", { class: "fm-window", style: `left:${low}%;right:${100 - high}%` }),
      h("i", { class: "fm-target", style: `left:${target}%` }), needle),
    h("div", { class: "fm-scale" }, `window ${window}`));
  const show = (view) => {
    area.textContent = view.area;
    needle.style.left = `${view.share}%`;
  };
  return { element, show };
}

const SIDES = ["A", "B"];
const GLIDE = { duration: 450, easing: "ease-in-out" };
const setAll = (element, attributes) => Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
const moveTo = (element, [x, y]) => (element.style.transform = `translate(${x}px, ${y}px)`);
const sizeOf = ({ width, height }, rx, margin = 0) =>
  ({ x: -width / 2 - margin, y: -height / 2 - margin, width: width + 2 * margin, height: height + 2 * margin, rx: rx + margin });
const cornerOf = (side, height) => (side === "A" ? height / 2 : 3);
const isCut = (net, sides) => net.cells.some((cell) => sides[cell] !== sides[net.cells[0]]);
const CUT_PLACES = { A: "cut-AB", B: "cut-BA" };
const placeOf = (net, sides) => (isCut(net, sides) ? CUT_PLACES[sides[net.cells[0]]] : sides[net.cells[0]]);
const lightOf = (kinds, n) => (kinds ? Object.keys(kinds).find((name) => kinds[name].includes(n)) ?? "faded" : "");

/** Where the pointer of `event` is, in the units of `element`. */
function pointIn(element, event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(element.getScreenCTM().inverse());
  return [x, y];
}

/** The listeners of a cell or net that can be pointed at and, with `pick`, pressed. */
function pressable(number, point, pick) {
  const onkeydown = (event) => {
    if (!pick || !["Enter", " "].includes(event.key)) return;
    event.preventDefault();
    event.stopPropagation();
    pick(number);
  };
  return {
    tabindex: 0, role: pick ? "button" : "img", onclick: () => pick?.(number), onkeydown,
    onmouseenter: () => point?.(number), onmouseleave: () => point?.(null),
    onfocus: () => point?.(number), onblur: () => point?.(null),
  };
}

/** Let the pointer or the arrow keys move `element`. `follow` and `drop` get how far it has gone. */
function draggable(element, follow, drop) {
  let start = null, moved = false;
  const offset = (event) => pointIn(element.parentNode, event).map((value, axis) => value - start[axis]);
  const on = (type, listener) => element.addEventListener(type, listener, { capture: true });
  element.style.touchAction = "none";
  on("pointerdown", (event) => {
    if (event.button) return;
    [start, moved] = [pointIn(element.parentNode, event), false];
    element.setPointerCapture(event.pointerId);
  });
  on("pointermove", (event) => start && (moved ||= Math.hypot(...offset(event)) > 5) && follow(offset(event)));
  on("pointerup", (event) => { if (start && moved) drop(offset(event)); start = null; });
  on("pointercancel", () => { if (start && moved) drop([0, 0]); start = null; });
  on("click", (event) => { if (moved) event.stopImmediatePropagation(); moved = false; });
  on("keydown", (event) => {
    const step = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] }[event.key];
    if (step) { event.preventDefault(); drop(step); }
  });
}

/** Cells with names. The elements are kept and restyled, so that whatever moves glides. */
function paintBoxes(first, { onPoint, onPick, onPointNet, onPickNet, onDrag }) {
  let repaint = null, dragged = null;
  const nets = first.nets.map((net, n) => {
    const [tint, wire, grip] = [h("path"), h("path", { class: "fm-wire" }), h("path", { class: "fm-grip" })];
    const [pill, label] = [h("rect"), h("text", { dy: ".35em" })];
    const hub = h("g", { class: "fm-hub" }, pill, label);
    const listeners = onPickNet || onPointNet ? pressable(n, onPointNet, onPickNet) : {};
    const group = h("g", { "data-net": net.name, ...listeners }, h("title", {}, net.called), grip, hub);
    return { tint, wire, grip, pill, label, hub, group, line: h("g", {}, wire) };
  });
  const cells = first.cells.map((cell, i) => {
    const [tint, ring, body] = [h("rect"), h("rect", { class: "fm-ring" }), h("rect", { class: "fm-body" })];
    const texts = [null, null, first.small_font - 1].map((size) => h("text", { dy: ".35em", "font-size": size })); // Two lines of name, and the area.
    const badges = h("g", {}, h("path", { class: "fm-padlock", d: first.padlock }),
      h("g", { class: "fm-pause" }, h("circle", { r: 7 }), h("path", { d: first.pause })));
    const group = h("g", { "data-cell": cell.name, ...pressable(i, onPoint, onPick) }, h("title", {}, cell.name), ring, body, texts, badges);
    if (onDrag) draggable(group, (by) => { dragged = { i, by }; repaint(); }, (by) => { dragged = null; onDrag(i, ...by); });
    return { tint, ring, body, texts, badges, group };
  });
  const regions = h("g", { class: "fm-regions" }, nets.map((net) => net.tint), cells.map((cell) => cell.tint));
  const element = h("g", {}, regions, nets.map((net) => net.line), nets.map((net) => net.group), cells.map((cell) => cell.group));

  function paint(scene, view, kinds) {
    repaint = () => paint(scene, view, kinds);
    const { sides, hideCut } = view, has = (list, i) => view[list]?.includes(i);
    const shifted = (at, share) => at.map((value, axis) => value + share * dragged.by[axis]);
    const at = scene.cells.map((cell, i) => (dragged?.i === i ? shifted(cell.at[sides[i]], 1) : cell.at[sides[i]]));
    element.classList.toggle("fm-dragging", dragged != null);
    regions.style.opacity = scene.divided || hideCut ? 0 : 1;
    scene.nets.forEach((net, n) => {
      const { tint, wire, grip, pill, label, hub, group, line } = nets[n], place = placeOf(net, sides);
      const follows = !net.is_junction && net.cells.includes(dragged?.i);
      const centre = follows ? shifted(net.at[place], 0.5) : net.at[place];
      const wireTo = (cell, pin) => (net.cells.includes(dragged?.i) ? `M ${centre} L ${at[cell]}`
        : net.wires[pin].always ?? net.wires[pin][`${place} ${sides[cell]}`]);
      const d = net.cells.map(wireTo).join(" ");
      const half = centre[0] < scene.width / 2 ? "A" : "B";
      const ground = scene.divided ? half : hideCut || !scene.band ? "" : place;
      const look = { "fm-cut": isCut(net, sides) && !hideCut, "fm-picked": has("pickedNets", n) };
      const shared = { style: `--stroke:${net.stroke}px`, "data-light": lightOf(kinds, n) };
      setAll(tint, { d, "data-side": place, "stroke-width": scene.band });
      setAll(line, { ...shared, class: classes({ "fm-line": true, ...look }) });
      setAll(group, { ...shared, class: classes({ "fm-net": true, ...look }), "data-side": ground });
      if (onPickNet) setAll(group, { "aria-label": `net ${net.name}`, "aria-pressed": Boolean(look["fm-picked"]) });
      [wire, grip].forEach((path) => path.setAttribute("d", d));
      setAll(pill, { ...sizeOf(net, net.height / 2), class: net.is_junction ? (net.label ? "fm-junction" : "fm-dot") : "fm-tag" });
      label.setAttribute("font-size", scene.net_font);
      label.textContent = net.label;
      moveTo(hub, centre);
    });
    scene.cells.forEach((cell, i) => {
      const { tint, ring, body, texts, badges, group } = cells[i], corner = cornerOf(sides[i], cell.height);
      const flags = ["base", "locked", "blocked", "picked"].filter((list) => has(list, i));
      const side = view.headings?.[sides[i] === "A" ? 0 : 2].split(":")[0].replace(/^side /, "") ?? sides[i];
      setAll(group, {
        class: ["cell", sides[i], ...flags].map((name) => `fm-${name}`).join(" "),
        "aria-label": [cell.name, `side ${side}`, ...flags].join(", "),
      });
      setAll(tint, { ...sizeOf(cell, corner, scene.shade), "data-side": sides[i] });
      setAll(ring, sizeOf(cell, corner, 4));
      setAll(body, sizeOf(cell, corner));
      const [name, rest = ""] = cell.label.split("\n"), lines = [name, rest, cell.detail];
      const above = (line) => lines.slice(0, line).filter(Boolean).length;
      texts.forEach((text, line) => {
        text.textContent = lines[line];
        text.setAttribute("y", scene.line * (above(line) - (above(3) - 1) / 2));
      });
      moveTo(badges, [cell.width / 2 - 2, 2 - cell.height / 2]);
      [group, tint].forEach((part) => moveTo(part, at[i]));
    });
  }
  return { element, paint };
}

/** Hundreds of cells, as a few paths of many pieces each. A name shows under the pointer. */
function paintDots(scene, { onPoint, onPick }) {
  const { cells, nets, dots: radius } = scene, thin = Math.min(1, radius / 6);
  const spots = cells.map(({ at }) => `M${at}h.1`);
  const wires = nets.map((net) => {
    const ends = net.cells.map((cell) => cells[cell].at);
    if (ends.length === 2) return `M${ends[0]}L${ends[1]}`;
    const middle = [0, 1].map((axis) => (ends.reduce((sum, end) => sum + end[axis], 0) / ends.length).toFixed(1));
    return ends.map((end) => `M${middle}L${end}`).join("");
  });
  const layer = (name, width, more) => h("path", { class: `fm-dots-${name}`, "stroke-width": width, ...more });
  const bySide = (name, width) => SIDES.map((side) => layer(name, width * (side === "B" && name !== "tint" ? 0.88 : 1), { "data-side": side }));
  const [tints, bodies, holes] = [bySide("tint", 6 * radius), bySide("body", 2 * radius), bySide("hole", radius)];
  const dashes = { "stroke-dasharray": thin > 0.7 ? "6 3.5" : "3 2" };
  const [uncut, cut] = [layer("uncut", thin), layer("cut", 1.7 * thin, dashes)];
  const lights = ["lit", "fs", "te"].map((kind) => layer("light", 2.2, { "data-light": kind }));
  const [marked, pointed] = [h("g"), h("g")];
  const draw = (path, pieces, wanted) => {
    const d = pieces.filter((_, i) => wanted(i)).join("");
    if (d !== path.getAttribute("d")) path.setAttribute("d", d);
  };

  function tag(i) {
    const { name, at: [x, y] } = cells[i], anchor = x < 60 ? "start" : x > scene.width - 60 ? "end" : "middle";
    return [h("circle", { class: "fm-dots-ring", cx: x, cy: y, r: radius + 4.5 }),
      h("text", { class: "fm-dots-name", x, y: y - radius - 10, "text-anchor": anchor }, name)];
  }
  let near = null;
  function point(cell) {
    if (cell === near) return;
    near = cell;
    pointed.replaceChildren(...(cell == null ? [] : tag(cell)));
    onPoint?.(cell);
  }
  function onpointermove(event) {
    const [x, y] = pointIn(element, event), far = cells.map(({ at }) => Math.hypot(at[0] - x, at[1] - y));
    const least = Math.min(...far);
    point(least < radius + 8 ? far.indexOf(least) : null);
  }
  const element = h("g", {
    class: "fm-dots", onpointermove, onpointerdown: onpointermove, onpointerleave: () => point(null),
    onclick: () => near != null && onPick?.(near),
  }, h("rect", { width: scene.width, height: scene.height }), tints, uncut, cut, lights, bodies, holes, marked, pointed);

  function paint(_, { sides, base, locked, picked, hideCut }, kinds) {
    const isLocked = new Set(locked ?? []), showsCut = nets.map((net) => !hideCut && isCut(net, sides));
    SIDES.forEach((side, s) => {
      draw(tints[s], spots, (i) => !hideCut && sides[i] === side);
      draw(bodies[s], spots, (i) => sides[i] === side);
      draw(holes[s], spots, (i) => sides[i] === side && isLocked.has(i));
    });
    draw(uncut, wires, (n) => !showsCut[n]);
    draw(cut, wires, (n) => showsCut[n]);
    lights.forEach((path) => path.setAttribute("d", (kinds?.[path.dataset.light] ?? []).map((n) => wires[n]).join("")));
    marked.replaceChildren(...[...(base ?? []), ...(picked ?? [])].flatMap(tag));
  }
  return { element, paint };
}

/**
 * The picture of a scene from `scene_data`. The hooks onPoint, onPick, onPointNet and onPickNet get
 * a cell or a net by number, or null when the pointer leaves. onDrag gets a cell and how far it went.
 */
function makePicture(first, hooks = {}) {
  let scene = null, painter = null, view = null, kinds = null;
  const headings = ["", " fm-cut", ""].map((more) => h("text", { y: 12, dy: ".35em", class: `fm-heading${more}` }));
  const swatches = SIDES.map((side) => h("rect", { class: "fm-swatch", "data-side": side, y: 5.5, width: 13, height: 13, rx: side === "A" ? 6.5 : 1.3 }));
  const [divider, stage] = [h("path", { class: "fm-cut-line" }), h("g")];
  const groups = SIDES.map((side) => h("rect", { class: "fm-group", "data-side": side, rx: 10 }));
  const svg = h("svg", { class: "fm-picture", role: "group", "aria-label": "The netlist" }, groups, divider, swatches, headings, stage);
  const paint = () => view && painter.paint(scene, view, kinds);

  /** Show another scene. If it has the same cells and nets, they glide to their new places. */
  function setScene(next) {
    const parts = ({ cells, nets }) => JSON.stringify([cells.map((cell) => cell.name), nets.map((net) => [net.name, net.cells])]);
    const glides = scene && !scene.dots && !next.dots && parts(scene) === parts(next);
    const before = glides && svg.getScreenCTM();
    if (scene && parts(scene) !== parts(next)) view = kinds = null;
    scene = next;
    if (!glides) stage.replaceChildren((painter = (scene.dots ? paintDots : paintBoxes)(scene, hooks)).element);
    setAll(svg, { viewBox: `0 0 ${scene.width} ${scene.height}`, "font-size": scene.font, "data-dots": scene.dots > 0 });
    const [middle, top] = [scene.width / 2, scene.header - 4];
    divider.setAttribute("d", scene.divided ? `M ${middle} ${top} V ${scene.height}` : "");
    groups.forEach((group, i) => setAll(group, { x: [1, middle + 5][i], y: top, width: scene.divided ? middle - 6 : 0, height: scene.height - top }));
    headings.forEach((heading, i) => setAll(heading, { x: scene.heading_x[i], "font-size": scene.heading_font }));
    swatches.forEach((swatch, i) => setAll(swatch, { display: scene.divided ? "none" : "inline" }));
    if (view) show(view);
    const after = before && svg.getScreenCTM();
    if (after?.a && !matchMedia("(prefers-reduced-motion: reduce)").matches) {
      const { a, e, f } = after.inverse().multiply(before); // The frame has jumped: start from where it was.
      stage.animate({ transform: [`matrix(${a}, 0, 0, ${a}, ${e}, ${f})`, "none"] }, GLIDE);
    }
  }

  /** `sides` has "A" or "B" for each cell. Optional: headings, hideCut, and the lists base, locked, blocked, picked and pickedNets. */
  function show(next) {
    view = next;
    headings.forEach((heading, i) => (heading.textContent = i === 1 && view.hideCut ? "" : view.headings?.[i] ?? ""));
    swatches.forEach((swatch, i) => {
      const halfWidth = 0.31 * scene.heading_font * headings[2 * i].textContent.length;
      swatch.setAttribute("x", scene.heading_x[2 * i] - halfWidth - 20);
    });
    paint();
  }

  /** Light nets, such as {fs: [0, 2], te: [1]} or {lit: [3]}, and fade the others. */
  function light(next) {
    if (JSON.stringify(next || null) === JSON.stringify(kinds)) return;
    kinds = next || null;
    paint();
  }

  const netsOf = (cell) => scene.nets.flatMap((net, n) => (net.cells.includes(cell) ? [n] : []));
  setScene(first);
  return { svg, show, light, setScene, netsOf };
}
