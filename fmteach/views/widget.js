// What the widgets share in the browser. Text only ever goes in as text nodes.

const SVG_TAGS = new Set(["svg", "g", "path", "rect", "line", "circle", "text", "title"]);
const SECONDS_TO_ANSWER = 4;
const NO_ANSWER = "Python does not answer. It may be busy. After a restart, choose Run ▸ Run All Cells.";

/** An element with attributes, `on...` listeners and children. */
function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter((child) => child !== false && child != null));
  return element;
}

const button = (text, onclick, more = {}) => h("button", { type: "button", onclick, ...more }, text);
const classes = (flags) => Object.keys(flags).filter((name) => flags[name]).join(" ");

// A term is a word, which may have brackets and a factor: "−3", "{a, b}" or "2 c(a, b)".
const TERM = String.raw`(?:\d+ (?=c\())?(?:[^\s({]|\([^()]{0,40}\)|\{[^{}]{0,40}\}|[({])+`;
// A formula is terms with signs between them, such as "D(a) + D(b) = 3", or a pair such as "(a, b)".
const FORMULA = new RegExp(String.raw`(${TERM}(?: [=+−×≤] ${TERM})+|\([^\s()]+, [^\s()]+\)\S*|\S+-\S+)`);
/** Text in which a line breaks inside a formula only if the formula is longer than a line. */
const unbroken = (text) => text.split(FORMULA).map((part, i) => (i % 2 ? h("span", { class: "fm-formula" }, part) : part));

/** The outer element of a widget. It keeps the keys from JupyterLab, until Escape gives them back. */
function widgetRoot(label, className, ...children) {
  const root = h("div", {
    class: `fm ${className}`, role: "group", "aria-label": label, tabindex: -1, "data-lm-suppress-shortcuts": "true",
    onkeydown: (event) => {
      if (event.key === "Escape") root.closest(".jp-Cell")?.focus();
      event.stopPropagation();
    },
  }, ...children);
  return root;
}

/** Send messages to Python, and call `onSilence` with a sentence unless `answered` is called in time. */
function connect(model, onSilence) {
  let timer = null;
  return {
    send(message) {
      timer ??= setTimeout(() => { timer = null; onSilence(NO_ANSWER); }, 1000 * SECONDS_TO_ANSWER);
      model.send(message);
    },
    answered: () => (timer = clearTimeout(timer)),
  };
}

/** Call each listener when its trait changes. Returns the function that stops this. */
function listen(model, listeners) {
  const entries = Object.entries(listeners);
  for (const [trait, listener] of entries) model.on(`change:${trait}`, listener);
  return () => entries.forEach(([trait, listener]) => model.off(`change:${trait}`, listener));
}

/** Shift+Enter scrolls on to the next cell. Scroll back, so that the widget that was just run is in view. */
function keepInView(root) {
  const bringBack = () => {
    const cell = root.closest(".jp-Cell"), active = cell?.closest(".jp-Notebook")?.querySelector(".jp-Cell.jp-mod-active");
    if (active && cell.nextElementSibling === active) root.scrollIntoView({ block: "nearest" });
  };
  // JupyterLab corrects its own scrolling while the output grows, so try more than once.
  const timers = [50, 250, 600].map((delay) => setTimeout(bringBack, delay));
  for (const type of ["wheel", "keydown", "pointerdown"]) {
    addEventListener(type, () => timers.forEach(clearTimeout), { once: true, capture: true });
  }
}
