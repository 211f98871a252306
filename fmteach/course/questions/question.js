// A question. Python judges it: the browser gathers the entries and shows the reply.

const PROMPTS = { number: "a number", set: "or “none”", list: "in order" };
const OFFERS = { hint: "Another hint", answer: "Show the answer" };

/** Each input is {element, get(), set(value), controls}. */
function choiceInput({ label, kind, options }, onEnter) {
  const name = `fm-choice-${Math.random()}`, type = kind === "set" ? "checkbox" : "radio";
  const controls = options.map((value) => h("input", { type, name, value, onkeydown: onEnter }));
  const element = h("fieldset", { class: "fm-choices" },
    h("legend", {}, label || (kind === "set" ? "Tick all that apply" : "Choose one")),
    controls.map((control) => h("label", {}, control, h("span", {}, control.value))));
  const get = () => {
    const ticked = controls.filter((control) => control.checked).map((control) => control.value);
    return ticked.length ? ticked : "";
  };
  return { element, controls, get, set: (ticked) => controls.forEach((c) => (c.checked = ticked.includes(c.value))) };
}

function textInput({ label, kind, noun }, onEnter, alone) {
  const what = noun && (kind === "word" ? `click or type a ${noun}` : `click or type ${noun}s`);
  const placeholder = alone || kind !== "number" ? [what, PROMPTS[kind]].filter(Boolean).join(", ") : "";
  const control = h("input", {
    class: `fm-${kind}-box`, placeholder, autocomplete: "off", autocapitalize: "off", spellcheck: "false", onkeydown: onEnter,
  });
  const element = h("label", { class: "fm-box" }, h("span", {}, label || "Your answer"), control);
  return { element, controls: [control], get: () => control.value, set: (text) => (control.value = text) };
}

/** The names in a box, of those that it may hold. Only the marks in the picture depend on this. */
function namesIn(text, options) {
  const parts = text.split(",").map((part) => part.trim());
  const words = parts.flatMap((part) => (options.includes(part) ? [part] : part.split(/[\s;{}]+/)));
  return options.includes(text) ? [text] : words.filter((word) => options.includes(word));
}

/** The picture, whose cells and nets fill the boxes that can hold them. Returns {element, mark(solved)}. */
function pictureFor({ scene, now, boxes, writing }, inputs) {
  const names = { cell: scene.cells.map((cell) => cell.name), net: scene.nets.map((net) => net.name) };
  const target = {}; // For cells and for nets, the box that a click fills: the first, or the last one visited.
  let isSolved = false;
  const picked = (noun) => (noun in target ? namesIn(inputs[target[noun]].get(), names[noun]) : []);
  function mark(solved = isSolved) {
    isSolved = solved;
    const numbers = (noun) => picked(noun).map((name) => names[noun].indexOf(name));
    picture.show({ ...now, hideCut: now.hideCut && !solved, picked: numbers("cell"), pickedNets: numbers("net") });
  }
  function pick(noun, name) {
    const others = picked(noun).filter((other) => other !== name);
    const all = others.length < picked(noun).length ? others : [...others, name];
    inputs[target[noun]].set(boxes[target[noun]].kind === "word" ? name : all.join(", "));
    mark();
  }
  boxes.forEach(({ noun }, i) => {
    if (!(noun in names)) return;
    target[noun] ??= i;
    for (const type of ["focus", "input"]) inputs[i].controls[0].addEventListener(type, () => { target[noun] = i; mark(); });
  });
  const picker = (noun) => (noun in target ? (i) => pick(noun, names[noun][i]) : undefined);
  const picture = makePicture(scene, {
    onPick: picker("cell"), onPickNet: picker("net"),
    onPoint: (i) => picture.light(i == null ? null : { lit: picture.netsOf(i) }),
  });
  const canvas = h("div", { class: "fm-canvas", style: `height:${Math.min(22, scene.height / scene.font)}em` }, picture.svg);
  const element = h("div", {}, canvas, h("details", {}, h("summary", {}, "The netlist in writing"), writing.map((line) => h("p", {}, unbroken(line)))));
  return { element, mark };
}

/** HTML that Python has made from a table or a figure. */
function exhibit(element, html) {
  if (element.shown !== html) element.innerHTML = element.shown = html;
  element.hidden = !html;
  return element;
}

function render({ model, el }) {
  let inputs = [], picture = null;
  const python = connect(model, (sentence) => {
    said.replaceChildren(h("p", {}, sentence));
    said.dataset.tone = "wrong";
  });
  const send = (action) => python.send([action, inputs.map((input) => input.get())]);
  const onEnter = (event) => {
    if (event.key !== "Enter" || event.shiftKey) return;
    const blank = inputs.find((input) => !String(input.get()).trim() && !input.controls.includes(event.target));
    if (blank) blank.controls[0].focus(); else send("check");
  };
  const [words, about, boxes] = [h("p", { class: "fm-asked", tabindex: -1 }), h("div"), h("div", { class: "fm-boxes" })];
  const [shown, afterwards] = [0, 1].map(() => h("div", { class: "fm-exhibit jp-RenderedHTMLCommon" }));
  const said = h("div", { class: "fm-said", role: "status" });
  const check = button("Check", () => send("check"), { class: "fm-next" });
  const [help, another] = [button("", () => send("help")), button("Another", () => send("another"))];
  const again = button("Try again", () => send("again"), { title: "Clear your answer, and start this question again" });
  const above = h("div", { class: "fm-exhibit jp-RenderedHTMLCommon" });
  const root = widgetRoot("Question", "fm-question", above, words, shown, h("div", { class: "fm-beside" }, about,
    h("div", { class: "fm-answering" }, boxes, h("div", { class: "fm-actions" }, check, help, again, another), said)), afterwards);

  function ask() {
    const asked = model.get("_asked"), hadFocus = root.contains(document.activeElement);
    inputs = asked.boxes.map((box) => (box.noun === "choice" ? choiceInput : textInput)(box, onEnter, asked.boxes.length === 1));
    words.replaceChildren(h("b", {}, "Question. "), asked.text);
    exhibit(shown, asked.shown);
    boxes.replaceChildren(...inputs.map((input) => input.element));
    picture = asked.scene == null ? null : pictureFor(asked, inputs);
    picture?.mark();
    about.replaceChildren(picture?.element ?? "");
    about.hidden = !picture;
    another.hidden = !asked.endless;
    another.textContent = asked.another ?? "Another";
    for (const part of [words, boxes, check]) part.hidden = !asked.text;
    if (hadFocus) words.focus(); // A screen reader then reads the new question.
  }

  function reply() {
    python.answered();
    const { message, tone, wrong, hints, offer, worked, afterwards: html, notice, was_tried, skills } = model.get("_reply");
    const lines = [message, ...hints.map((hint) => `Hint: ${hint}`), worked, notice].filter(Boolean);
    said.replaceChildren(...lines.map((line) => h("p", {}, line)));
    said.dataset.tone = tone;
    model.get("_asked").boxes.forEach(({ label }, i) =>
      inputs[i]?.controls.forEach((control) => control.setAttribute("aria-invalid", wrong.includes(label))));
    if (!offer && document.activeElement === help) check.focus();
    help.textContent = OFFERS[offer] ?? "";
    help.hidden = !offer;
    again.hidden = !was_tried;
    exhibit(above, skills ?? "");
    exhibit(afterwards, html);
    picture?.mark(Boolean(worked));
  }

  el.append(root);
  ask();
  model.get("_reply").typed.forEach((entry, i) => inputs[i]?.set(entry));
  reply();
  keepInView(root);
  if (model.get("_reply").skills) { // Other questions may have been answered since it was last in view.
    new IntersectionObserver(([seen]) => seen.isIntersecting && model.send(["refresh", []])).observe(root);
  }
  return listen(model, { _asked: ask, _reply: reply });
}

export default { render };
