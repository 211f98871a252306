// Where the player is in the run. It looks up what script.py computes: there is no FM here.

const PHASES = ["gains", "choice", "move", "update"];
const ENDING = ["prefix", "rollback"];
const clamp = (number, low, high) => Math.max(low, Math.min(high, number));

/** The data that `Script.packed` wrote. A what-if may bring more of it while this is unpacked. */
async function latestScript(model) {
  const script = model.get("_script"), bytes = Uint8Array.from(atob(script), (char) => char.charCodeAt(0));
  const data = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).json();
  return script === model.get("_script") ? data : latestScript(model);
}

/** `model` holds the traits of stepper.py. The cursor calls `onChange` when there is more to paint. */
class Cursor {
  branch = 0;
  steps = [];
  revealed = 0; // While asking, each press reveals one more gain, and the last reveals the choice.
  pointed = null;
  onChange = () => {};
  onPoint = () => {};

  constructor(model, data) {
    this.model = model;
    this.data = data;
  }

  get(trait) { return this.model.get(trait); }
  toggle(trait) { this.set({ [trait]: !this.get(trait) }); }
  set(traits) {
    for (const [name, value] of Object.entries(traits)) this.model.set(name, value);
    this.model.save_changes();
  }

  get byPhases() { return this.get("phases") && !this.get("ask"); }
  get end() { return this.steps.length - 1; }
  get position() { return clamp(this.get("position"), 0, this.end); }

  get scene() { return this.data.scenes[this.get("picture_layout")] ?? this.data.scenes.graph; }

  /** The step on show, with what is still hidden of it. */
  get now() {
    const step = this.steps[this.position], { pass, index, phase } = step;
    const [last, move, next] = [index - 1, index, index + 1].map((i) => this.data.parts[pass.moves[i]]);
    const over = phase === "rollback", hasMoved = phase === "move" || phase === "update";
    const before = over ? pass.kept : move?.before ?? pass.end, after = next?.before ?? pass.end;
    const asked = this.get("ask") && phase === "choice";
    const secrets = asked ? before.rows.filter((row) => row[4] !== "locked").map((row) => row[0]) : [];
    const hasQuestion = asked || (this.get("ask") && phase === "prefix");
    const decided = !hasQuestion || this.revealed > secrets.length;
    return {
      ...step, last, move, over, secrets, decided,
      made: hasMoved ? index + 1 : index,
      view: hasMoved ? after : before,
      table: phase === "update" ? after : before, // It lags behind the picture until the update.
      base: move && decided && phase !== "gains" ? move.base : [],
      hidden: secrets.slice(this.revealed),
    };
  }

  /** The cells that the first `count` moves of a pass carry across. */
  moved(pass, count) { return pass.moves.slice(0, count).flatMap((id) => this.data.parts[id].base); }

  reveal(count) { this.revealed = count; this.onChange(); }
  revealGains() { this.reveal(Math.max(this.revealed, this.now.secrets.length)); }
  point(cell) { this.pointed = cell; this.onPoint(); }
  next() { if (this.now.decided) this.go(this.position + 1); else this.reveal(this.revealed + 1); }
  back() { if (this.revealed) this.reveal(this.revealed - 1); else this.go(this.position - 1); }
  go(to) {
    const position = clamp(to, 0, this.end);
    if (position === this.get("position")) this.reveal(0); else this.set({ position });
  }

  /** The position of the first step that is not earlier than this one. */
  find({ number, index, phase = "gains" }) {
    const order = [...PHASES, ...ENDING];
    const found = this.steps.findIndex((step) =>
      (step.number - number || step.index - index || order.indexOf(step.phase) - order.indexOf(phase)) >= 0);
    return found < 0 ? this.end : found;
  }

  /** List the steps of the branch and mode, staying at the same moment of the run. */
  list() {
    const { runs, parts } = this.data, was = this.steps[this.position], revealed = this.revealed;
    const phases = this.byPhases ? PHASES : ["choice"];
    if (this.get("_branch") in runs) this.branch = this.get("_branch");
    this.steps = runs[this.branch].flatMap(({ part, forks }, p) => {
      const pass = parts[part];
      const step = (index, phase) => ({ pass, number: p + 1, index, phase, offers: (phase === "choice" && forks[index]) || [] });
      const moves = pass.moves.flatMap((_, index) => phases.map((phase) => step(index, phase)));
      return [...moves, ...ENDING.map((phase) => step(pass.moves.length, phase))];
    });
    if (!was) return;
    this.set({ position: this.find(was) });
    this.revealed = revealed;
  }
}
