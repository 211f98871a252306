// The player: its head and controls, around the panels of panels.js and the cursor of cursor.js.

const READING_TIME = 2200;
const TICK = 50; // A pass of hundreds of moves is played in ticks,
const PASS_TIME = 20_000; // and takes about this long.

/** The moment in words, such as "Pass 1 of 3, move 2". */
function whereIs(cursor, { number, index, phase, view }, isSimple) {
  const { noun, runs } = cursor.data;
  const ending = isSimple ? { prefix: "looking back", rollback: "result" } : { prefix: "best prefix", rollback: "rollback" };
  const what = ending[phase] ?? `${noun} ${index + 1}${cursor.byPhases ? `: ${phase}` : ""}`;
  const passes = cursor.get("ask") ? "" : ` of ${runs[cursor.branch].length}`;
  return `Pass ${number}${passes}, ${what}${cursor.scene ? "" : `, ${view.headings[1]}`}`;
}

/** Where we are, the title, and the other cells of a tie. Without a kernel, only stored branches are offered. */
function makeHead(cursor, root, hasKernel) {
  const { title, called, labels, noun } = cursor.data;
  const [where, forks] = [h("div", { class: "fm-where" }), h("div", { class: "fm-forks" })];
  const follow = (branch) => { root.focus({ preventScroll: true }); cursor.set({ _branch: branch }); };

  function choices(offers) {
    const name = (cells) => (cells.length > 1 ? cells.map((cell) => labels[cell]).join("↔") : called[cells[0]]);
    const verb = noun === "swap" ? "Swap" : "Move";
    if (offers.reduce((width, [cells]) => width + name(cells).length + 3, 0) <= 28) {
      return offers.map(([cells, to]) => button(name(cells), () => follow(to), { "aria-label": `${verb} ${name(cells)} instead` }));
    }
    return h("select", {
      "aria-label": `${verb} another ${noun === "swap" ? "pair" : "cell"} instead`, onkeydown: (event) => event.stopPropagation(),
      onchange: (event) => follow(Number(event.target.value)),
    }, h("option", {}, "choose"), offers.map(([cells, to]) => h("option", { value: to }, name(cells))));
  }

  function paint(now, on) {
    const open = now.offers.filter(([, to]) => on.gains && now.decided && (hasKernel || to in cursor.data.runs));
    where.textContent = whereIs(cursor, now, !on.gains && !on.chart);
    forks.replaceChildren();
    if (now.hidden.length) forks.append(button("Show all gains", () => { root.focus({ preventScroll: true }); cursor.revealGains(); }));
    if (cursor.get("lecture") && root.popover) {
      const why = root.refusal ? `The browser refused: ${root.refusal}` : "Use the whole screen";
      forks.append(root.refusal ? "Full screen was refused." : "", button("Full screen", () => project(root, cursor), { title: why }));
    }
    if (open.length) forks.append("What if:", ...[choices(open)].flat());
    if (hasKernel && cursor.branch !== cursor.get("_branch")) forks.append("Waiting for Python…");
    if (cursor.branch) forks.append(button("Original run", () => follow(0)));
  }

  const name = h("div", { class: "fm-name", role: "heading", "aria-level": hasKernel ? 4 : 1, title }, title);
  return { element: h("div", { class: "fm-head" }, where, name, forks), paint };
}

/** The Play button, which steps until it is paused or the run ends. */
function makeAutoplay(cursor) {
  let timer = null;

  function pause() {
    timer = clearTimeout(timer);
    element.textContent = "Play";
  }

  /** How long the step on show lasts. */
  function duration() {
    const { pass, index, move } = cursor.now, [moves, main] = [pass.moves.length, mainPart(pass)];
    if (cursor.data.names.length <= MANY || !move || cursor.byPhases || cursor.get("ask")) return READING_TIME;
    const time = main === moves ? PASS_TIME / moves : PASS_TIME / 2 / (index < main ? main : moves - main);
    return Math.min(time, READING_TIME);
  }

  function advance() {
    const { pass, index } = cursor.now, stride = Math.min(Math.round(TICK / duration()), pass.moves.length - index);
    if (stride > 1) cursor.go(cursor.position + stride); else cursor.next();
  }

  function wait() {
    if (cursor.position === cursor.end) return pause();
    timer = setTimeout(() => { advance(); wait(); }, Math.max(TICK, duration()));
  }

  function play() {
    if (cursor.position === cursor.end) cursor.go(0); else advance();
    element.textContent = "Pause";
    wait();
  }

  const element = button("Play", () => (timer ? pause() : play()), { class: "fm-play" });
  return { element, pause };
}

/** What a button or a key can do. */
function makeActions(cursor, root, autoplay) {
  const byHand = (action) => (...given) => { autoplay.pause(); action(...given); };
  return {
    first: byHand(() => cursor.go(0)), last: byHand(() => cursor.go(cursor.end)), go: byHand((to) => cursor.go(to)),
    next: byHand(() => cursor.next()), back: byHand(() => cursor.back()), gains: () => cursor.revealGains(),
    phases: () => cursor.toggle("phases"), ask: () => cursor.toggle("ask"),
    layout: () => cursor.set({ picture_layout: cursor.get("picture_layout") === "graph" ? "sides" : "graph" }),
    lecture: () => cursor.toggle("lecture"),
    leave: () => (cursor.get("lecture") ? cursor.set({ lecture: false }) : root.closest(".jp-Cell")?.focus()),
  };
}

function makeControls(cursor, actions, autoplay, menu, hasKernel) {
  const slider = h("input", { type: "range", min: 0, "aria-label": "Step", oninput: () => actions.go(Number(slider.value)) });
  const sides = cursor.data.scenes.sides && button("Sides", actions.layout, { title: "Set the two sides apart, or show the graph (L)" });
  const modes = {
    phases: button("Phases", actions.phases, { title: "Step by gains, choice, move and update (P)" }),
    ask: button("", actions.ask, { title: "Hide each answer until you press Next (A); G shows all gains" }),
    lecture: button("Lecture", actions.lecture, { title: "Full screen (F); Escape leaves" }),
  };

  function paint(now) {
    Object.assign(slider, { max: cursor.end, value: cursor.position });
    slider.setAttribute("aria-valuetext", whereIs(cursor, now));
    sides?.setAttribute("aria-pressed", cursor.get("picture_layout") === "sides");
    for (const [name, control] of Object.entries(modes)) control.setAttribute("aria-pressed", cursor.get(name));
    modes.ask.textContent = hasKernel && !cursor.get("lecture") ? "Predict" : "Ask the room";
    modes.phases.disabled = cursor.get("ask");
  }

  const element = h("div", { class: "fm-controls" }, button("First", actions.first), button("Back", actions.back),
    autoplay.element, button("Next", actions.next, { class: "fm-next" }), button("Last", actions.last), slider,
    sides, Object.values(modes), menu);
  return { element, paint };
}

const KEYS = {
  ArrowRight: "next", ArrowDown: "next", PageDown: "next", " ": "next", ArrowLeft: "back", ArrowUp: "back",
  PageUp: "back", Home: "first", End: "last", p: "phases", a: "ask", f: "lecture", g: "gains", l: "layout", Escape: "leave",
};

/** The name of the action that a key asks for, if any. */
function actionOf(event, inLecture) {
  if (event.ctrlKey || event.metaKey || event.altKey) return null;
  // In a lecture, space is the clicker's "next" wherever the focus is, and Enter presses a button.
  const pressable = inLecture ? "summary, [type=checkbox]" : "button, summary, [type=checkbox]";
  if (event.key === "Enter" || (event.key === " " && event.target.matches(pressable))) {
    event.stopPropagation();
    return null;
  }
  if (event.key === " " && event.shiftKey) return "back";
  return KEYS[event.key.length === 1 ? event.key.toLowerCase() : event.key];
}

/** Enter or leave a lecture. Without full screen it is a popover, which fills the window above JupyterLab's panels. */
async function project(root, cursor) {
  const isOn = () => cursor.get("lecture") && root.isConnected;
  root.classList.toggle("fm-lecture", isOn());
  root.popover = root.refusal = null; // A browser refuses full screen to an open popover.
  if (!isOn()) {
    if (document.fullscreenElement === root) await document.exitFullscreen();
  } else if (navigator.userActivation?.isActive !== false) { // Full screen needs a click or a key press.
    try {
      await root.requestFullscreen();
    } catch (error) {
      root.refusal = error.message;
    }
  }
  if (isOn() && document.fullscreenElement !== root) {
    root.popover = "manual";
    root.showPopover?.();
  }
  if (root.isConnected) root.focus({ preventScroll: true });
  cursor.onChange();
}

async function makePlayer(model, host, hasKernel) {
  const cursor = new Cursor(model, await latestScript(model));
  cursor.list();
  const root = h("div", {
    class: "fm fm-player", tabindex: 0, role: "group", "aria-label": "Stepper: the arrow keys step",
    "data-lm-suppress-shortcuts": "true",
    onfullscreenchange: () => document.fullscreenElement || cursor.set({ lecture: false }),
    onkeydown(event) {
      const action = actions[actionOf(event, cursor.get("lecture"))];
      if (!action) return;
      event.preventDefault();
      event.stopPropagation();
      autoplay.pause();
      action();
    },
  });
  const autoplay = makeAutoplay(cursor), actions = makeActions(cursor, root, autoplay);
  const head = makeHead(cursor, root, hasKernel), panels = makePanels(cursor, actions);
  const controls = makeControls(cursor, actions, autoplay, panels.menu, hasKernel);
  cursor.onChange = () => {
    const { now } = cursor, on = panels.shown();
    for (const part of [head, panels, controls]) part.paint(now, on);
  };
  const arrange = () => { cursor.list(); panels.arrange(); cursor.onChange(); };
  const listeners = {
    position: () => cursor.reveal(0), phases: arrange, hide: arrange, show: arrange, picture_layout: arrange, _branch: arrange,
    lecture: () => { project(root, cursor); arrange(); },
    ask: () => { cursor.revealed = 0; arrange(); },
    _script: async () => { cursor.data = await latestScript(model); arrange(); },
  };
  const stopListening = listen(model, listeners);

  arrange();
  root.append(h("div", { class: "fm-stage" }, head.element, panels.element, panels.sentence, controls.element, panels.below));
  host.append(root);
  keepInView(root);
  // A notebook attaches its outputs late, and a lecture can only start on the page.
  let size = "";
  const sizes = new ResizeObserver(() => {
    const latest = `${root.offsetWidth} ${cursor.get("lecture") && root.offsetHeight}`;
    if (!root.offsetWidth || latest === size) return;
    const hasArrived = !size;
    size = latest;
    requestAnimationFrame(hasArrived && cursor.get("lecture") ? listeners.lecture : arrange);
  });
  sizes.observe(root);
  return () => {
    sizes.disconnect();
    autoplay.pause();
    stopListening();
  };
}

/** The standalone page keeps its traits in the address, so that a link can point at a step. */
async function openPage(host, given) {
  const defaults = { position: 0, _branch: 0, phases: false, ask: false, lecture: false, picture_layout: given.picture_layout };
  const names = { position: "step", _branch: "branch", picture_layout: "layout" };
  const traits = { hide: [], ...given, ...defaults }, listeners = {};
  const model = {
    get: (name) => traits[name],
    on: (event, listener) => (listeners[event] = listener),
    set(name, value) {
      if (traits[name] === value) return;
      traits[name] = value;
      listeners[`change:${name}`]?.();
    },
    save_changes() {
      const changed = Object.keys(defaults).filter((name) => traits[name] !== defaults[name]);
      const { position, picture_layout } = traits, written = { position: position + 1, picture_layout };
      const pairs = changed.map((name) => `${names[name] ?? name}=${written[name] ?? Number(traits[name])}`);
      try {
        history.replaceState(null, "", `#${pairs.join("&")}`);
      } catch (error) {
        // Sandboxed frames forbid this, and some browsers limit its rate. Stepping goes on.
        console.warn("fmteach could not put this step in the address.", error);
      }
    },
  };
  const followLink = () => {
    const link = new URLSearchParams(location.hash.slice(1));
    const number = (name) => parseInt(link.get(name)) || 0;
    model.set("picture_layout", ["graph", "sides"].find((layout) => layout === link.get("layout")) ?? given.picture_layout);
    for (const mode of ["lecture", "ask", "phases"]) model.set(mode, number(mode) > 0);
    model.set("_branch", number("branch"));
    model.set("position", Math.max(0, number("step") - 1));
    model.save_changes();
  };
  followLink();
  addEventListener("hashchange", followLink);
  document.body.classList.toggle("fm-dark", matchMedia("(prefers-color-scheme: dark)").matches);
  await makePlayer(model, host, false);
  host.firstChild.focus({ preventScroll: true });
}

export default { render: ({ model, el }) => makePlayer(model, el, true) };
