// The class page: find a student's problem, keep their entries, and save them as a CSV file.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const folded = (text) => text.normalize("NFKC").replace(/[\s\u200b]/g, "").toLowerCase().toUpperCase();
const NOT_KEPT = "This browser does not keep your entries. Save your sheet before you close or reload the page.";

// Finding the student. class_page.py makes the same hashes.

function hash(text) {
  let value = 0xcbf29ce484222325n;
  for (const byte of new TextEncoder().encode(text)) value = BigInt.asUintN(64, (value ^ BigInt(byte)) * 0x100000001b3n);
  return value.toString(16).padStart(16, "0");
}

function unmasked(hex, secret) {
  const bytes = (text) => text.match(/../g).map((pair) => parseInt(pair, 16));
  const mask = (i) => bytes(hash(`${Math.floor(i / 8)} ${secret}`))[i % 8];
  return new TextDecoder().decode(Uint8Array.from(bytes(hex), (byte, i) => byte ^ mask(i)));
}

/** Return the hash of the student and their id as the roster spells it, or null. */
function findStudent(typed) {
  const exact = folded(typed).replace(/^#/, "");
  const bare = exact.replace(/^0+/, "").replace(/\.0$/, "");
  for (const secret of [`${exact} exact ${data.stem}`, `${bare} bare ${data.stem}`]) {
    const login = data.logins[hash(secret)];
    if (login) return { student: login[0], id: unmasked(login[1], secret) };
  }
  return null;
}

function problemOf(student) {
  const bytes = Uint8Array.from(atob(data.problems[data.students[student]]), (char) => char.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

// What the boxes take. `mayBecome` accepts the start of an entry, and `read` only a whole one.

function cellNamed(text) {
  const alike = data.cells.filter((cell) => folded(cell) === folded(text));
  return alike.length === 1 ? alike[0] : alike.find((cell) => cell === text.trim());
}

/** Return the two cells in "4 1", "(1, 4)" or "1↔4", or undefined. */
function pairNamed(text) {
  const bare = text.trim().replace(/^[([{](.*)[)\]}]$/, "$1").trim();
  const halves = [...bare.matchAll(/\s*(<-*>|[-,;↔，])\s*|\s+/g)].map((at) => [bare.slice(0, at.index), bare.slice(at.index + at[0].length)]);
  return halves.map((names) => names.map(cellNamed)).find(([a, b]) => a && b && a !== b);
}

const plainNumber = (text) => text.normalize("NFKC").trim().replace(/[−–—‐‒]/g, "-").replace(",", ".");
const KINDS = {
  number: {
    takes: "one number, such as 2, -1 or 0.5",
    mayBecome: (text) => /^[-+]?\d{0,30}([./]\d{0,30})?$/.test(plainNumber(text)),
    read: (text) => plainNumber(text).match(/^[-+]?(\d+|\d*\.\d+|\d+\/0*[1-9]\d*)$/)?.[0],
  },
  cell: {
    takes: "the name of one cell",
    mayBecome: (text) => data.cells.some((cell) => folded(cell).startsWith(folded(text))),
    read: cellNamed,
    cellsIn: cellNamed,
  },
  pair: {
    takes: "the names of two cells, with a space between them",
    mayBecome: () => true,
    read: (text) => pairNamed(text)?.join(" "),
    cellsIn: pairNamed,
  },
  mark: {
    takes: "an x, in only one row of a pass",
    mayBecome: (text) => /^[X×]?$/.test(folded(text)),
    read: (text) => (/^[X×]$/.test(folded(text)) ? "x" : undefined),
  },
};
const kindOf = (input) => KINDS[data.boxes[input.parentNode.cellIndex].kind];

/** Undo a change that no entry starts with. Return whether the change was accepted. */
function acceptChange(input) {
  const isAccepted = kindOf(input).mayBecome(input.value);
  if (isAccepted) input.defaultValue = input.value;
  else input.value = input.defaultValue;
  return isAccepted;
}

/** Read the table. Return its rows, and the boxes that are unreadable or still empty. */
function readTable(inputs) {
  const [unreadable, empty] = [[], []];
  const entries = (rows) => rows.flatMap((row) => row.slice(2)).filter((input) => input.value.trim());
  const rows = inputs.map((row, y) => {
    const inPass = (other) => other[0].value === row[0].value;
    const moved = entries(inputs.slice(0, y).filter(inPass)).flatMap((input) => kindOf(input).cellsIn?.(input.value) ?? []);
    const marks = entries(inputs.filter(inPass)).filter((input) => kindOf(input) === KINDS.mark);
    return row.map((input, x) => {
      if (x < 2) return input.value;
      const [text, kind] = [input.value.trim(), kindOf(input)];
      if (moved.includes(data.boxes[x].cell) && ["", "-"].includes(plainNumber(text))) return "";
      const isMark = kind === KINDS.mark;
      if (!text && !(isMark && marks.length)) empty.push(input);
      if (text && (!kind.read(text) || (isMark && marks.length > 1))) unreadable.push(input);
      return kind.read(text) ?? "";
    });
  });
  return { rows, unreadable, empty };
}

// Keeping and saving the entries.

/** Run `action` on the browser's storage. If that fails, say so on the page. */
function withStorage(action) {
  try {
    return action();
  } catch (error) {
    element("storage").textContent = `${NOT_KEPT} (${error.name})`;
    return null;
  }
}

function csvEntry(text) {
  const safe = /^([=@]|[+-](?![\d./]*$))/.test(text) ? `'${text}` : text; // Never a formula.
  return /[",;\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function download(name, rows) {
  const text = data.header + rows.map((row) => `${row.map(csvEntry).join(",")}\n`).join("");
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

function showSheet({ student, id }, problem) {
  const key = `fmteach ${data.stem} ${student}`;
  const kept = withStorage(() => JSON.parse(localStorage.getItem(key)));
  const { work, table, inputs } = addSheet(element("sheet"), problem, kept ?? data.blank);
  work.prepend(Object.assign(document.createElement("p"), { textContent: `This is the problem for ${id}.` }));
  const status = add(work, "p", { role: "status" });
  const save = add(work, "button");
  const boxes = inputs.flatMap((row) => row.slice(2));
  let isWarned = false;

  function tell(text, { unreadable = [], empty = [] } = {}) {
    isWarned = empty.length > 0 && unreadable.length === 0;
    status.textContent = text;
    save.textContent = isWarned ? "Save with empty boxes" : "Save my sheet";
    for (const input of boxes) {
      input.parentNode.dataset.flag = unreadable.includes(input) ? "✗" : empty.includes(input) ? "?" : "";
      input.setAttribute("aria-invalid", unreadable.includes(input));
    }
  }
  function onEdit({ target, isComposing }) {
    if (!isComposing && !acceptChange(target)) {
      status.textContent = `That box takes only ${kindOf(target).takes}.`;
      return;
    }
    status.textContent = target.parentNode.dataset.flag = "";
    target.setAttribute("aria-invalid", false);
    [isWarned, save.textContent] = [false, "Save my sheet"];
    withStorage(() => localStorage.setItem(key, JSON.stringify(inputs.map((row) => row.map((input) => input.value)))));
  }
  function onSave() {
    const found = readTable(inputs);
    const name = `${data.stem}-${id}.csv`;
    if (found.unreadable.length) {
      const lines = found.unreadable.map((input) => `✗ ${input.getAttribute("aria-label")}: write ${kindOf(input).takes}.`);
      tell(["Not saved. Correct these boxes:", ...lines].join("\n"), found);
      found.unreadable[0].focus();
    } else if (found.empty.length && !isWarned) {
      tell(`Not saved yet. Empty boxes are marked with ?, and the first is ${found.empty[0].getAttribute("aria-label")}. If you meant to leave them empty, press the button again.`, found);
    } else {
      download(name, found.rows.map((row) => [...row, id]));
      tell(`Look for ${name} in your downloads, and hand in that file. If it is not there, download this page and open it in a web browser.`);
    }
  }

  for (const input of boxes) input.defaultValue = input.value;
  table.addEventListener("input", onEdit);
  table.addEventListener("compositionend", onEdit);
  save.addEventListener("click", onSave);
  window.onstorage = (event) => event.key === key && openSheet(id); // Another tab has newer entries.
  tell("");
}

let newest = null; // Another id may be opened while a problem is unpacked.

async function openSheet(typed) {
  const found = findStudent(typed);
  newest = found;
  element("sheet").replaceChildren();
  element("help").hidden = !found;
  window.onstorage = null;
  element("message").textContent = found ? "" : `The id "${typed}" is not in this class. Check it and try again. If it is right, ask your instructor.`;
  if (!found) return;
  withStorage(() => sessionStorage.setItem(`fmteach ${data.stem}`, found.id));
  const problem = await problemOf(found.student);
  if (found === newest) showSheet(found, problem);
}

addEventListener("unhandledrejection", ({ reason }) => {
  element("message").textContent = `The problem cannot be shown. Try a newer browser, or download this page again. (${reason})`;
});
const idBox = element("login").querySelector("input");
const openTyped = () => (idBox.value.trim() ? openSheet(idBox.value) : idBox.focus());
idBox.addEventListener("keydown", (event) => event.key === "Enter" && openTyped());
element("login").querySelector("button").addEventListener("click", openTyped);
element("login").hidden = false;
element("message").textContent = "";
idBox.value = withStorage(() => sessionStorage.getItem(`fmteach ${data.stem}`)) ?? "";
openTyped();
