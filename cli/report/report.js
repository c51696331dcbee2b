"use strict";

// Text from the model only ever goes into textContent, so it cannot become markup.

/**
 * @typedef {{title: string, values: {name: string, value: string}[]}} Group
 * @typedef {{thread: string, line: number, statement: string, effect: string, inLoop: boolean,
 *            variables: Group[]}} Step
 * @typedef {{steps: Step[], conclusion: string[], variables: Group[]}} Run
 * @typedef {{name: string, holds: boolean | null, sentence: string, runs: Run[]}} Result
 * @typedef {{file: string, source: string, summary: string, results: Result[],
 *            graph: {caption: string, svg: string}}} Data
 * @typedef {{title: string, run: Run, button: HTMLElement}} Choice
 */

const keywords = new Set(`program endprog type const var port visible procedure endproc invariant
  path ordered array of in out inout begin end skip par if else endif when endwhen while do endwhile
  for parfor endfor atomic endatomic await assert tau succ pred not and or mod`.split(/\s+/));

/** @type {Data} */
const data = JSON.parse(byId("data").textContent || "");

/** @type {Choice[]} */
const choices = [];

/** Which run is shown, and how many of its steps have been taken. */
const shown = { choice: 0, taken: 0 };

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {HTMLElement} parent @param {string} tag @param {string} text @param {string} className
 * @returns {HTMLElement}
 */
function add(parent, tag, text = "", className = "") {
  const child = document.createElement(tag);
  child.textContent = text;
  child.className = className;
  return parent.appendChild(child);
}

/** @param {string} token @returns {string} */
function classOfToken(token) {
  if (token.startsWith("--")) {
    return "comment";
  }
  if (/^\d+$/.test(token)) {
    return "number";
  }
  return keywords.has(token) ? "keyword" : "";
}

/** @returns {void} */
function showSource() {
  byId("source-panel").hidden = byId("variables-panel").hidden = data.source === "";
  for (const line of data.source.trimEnd().split("\n")) {
    const row = add(byId("source"), "div");
    for (const token of line.split(/(--.*|\w+)/)) {
      add(row, "span", token, classOfToken(token));
    }
  }
}

/** @param {Result} result @returns {void} */
function showVerdict(result) {
  const outcome = result.holds ? "holds" : "fails";
  const item = add(byId("verdicts"), "li", `${result.name}: ${result.sentence}`,
    result.holds === null ? "unknown" : outcome);
  result.runs.forEach((run, index) => {
    const kind = result.holds ? "witness" : "counterexample";
    const name = result.runs.length === 1 ? kind : `${kind}, way ${index + 1}`;
    const button = add(item, "button", name);
    const number = choices.push({ title: `${result.name}: ${name}`, run, button }) - 1;
    button.addEventListener("click", () => showRun(number));
  });
}

/** @returns {void} */
function showGraph() {
  byId("caption").textContent = data.graph.caption;
  if (data.graph.svg !== "") {
    const picture = add(byId("graph"), "img");
    picture.setAttribute("alt", "The minimised state graph");
    picture.setAttribute("src", `data:image/svg+xml,${encodeURIComponent(data.graph.svg)}`);
  }
}

/** @param {Step[]} steps @returns {void} */
function showLanes(steps) {
  const lanes = byId("lanes");
  const threads = [...new Set(steps.map((step) => step.thread))].sort();
  lanes.replaceChildren();
  const head = add(lanes, "tr");
  for (const title of ["", ...threads]) {
    add(head, "th", title);
  }
  steps.forEach((step, index) => {
    const row = add(lanes, "tr", "", step.inLoop ? "step loop" : "step");
    add(row, "td", String(index + 1));
    const cell = threads.map(() => add(row, "td"))[threads.indexOf(step.thread)];
    add(cell, "div", step.statement);
    add(cell, "div", step.effect === step.statement ? "" : step.effect, "effect");
    row.addEventListener("click", () => goTo(index + 1));
  });
}

/** @param {Group[]} groups @param {Group[]} earlier @returns {void} */
function showVariables(groups, earlier) {
  const panel = byId("variables");
  panel.replaceChildren();
  for (const group of groups.filter((one) => one.values.length > 0)) {
    const before = earlier.find((one) => one.title === group.title) || group;
    add(panel, "h3", group.title);
    for (const { name, value } of group.values) {
      const changed = before.values.some((one) => one.name === name && one.value !== value);
      add(panel, "div", `${name} = ${value}`, changed ? "changed" : "");
    }
  }
}

/** @param {Iterable<Element>} rows @param {number} current From 1. @returns {void} */
function markCurrent(rows, current) {
  [...rows].forEach((row, index) => {
    if (row.classList.toggle("current", index + 1 === current)) {
      row.scrollIntoView({ block: "nearest" });
    }
  });
}

/** @param {number} taken @returns {void} */
function goTo(taken) {
  const run = choices[shown.choice].run;
  const now = Math.max(0, Math.min(taken, run.steps.length));
  const variablesAfter = (/** @type {number} */ count) => (run.steps[count - 1] || run).variables;
  const rows = byId("lanes").querySelectorAll(".step");
  shown.taken = now;
  byId("position").textContent = `step ${now} of ${run.steps.length}`;
  rows.forEach((row, index) => row.classList.toggle("later", index >= now));
  markCurrent(rows, now);
  markCurrent(byId("source").children, now === 0 ? 0 : run.steps[now - 1].line);
  showVariables(variablesAfter(now), variablesAfter(now - 1));
}

/** After the last step of a loop comes its first. @returns {void} */
function stepForward() {
  const steps = choices[shown.choice].run.steps;
  const loopStart = steps.findIndex((step) => step.inLoop);
  goTo(shown.taken === steps.length && loopStart >= 0 ? loopStart + 1 : shown.taken + 1);
}

/** @param {number} number @returns {void} */
function showRun(number) {
  shown.choice = (number + choices.length) % choices.length;
  const chosen = choices[shown.choice];
  for (const choice of choices) {
    choice.button.setAttribute("aria-pressed", String(choice === chosen));
  }
  byId("run-title").textContent = chosen.title;
  byId("conclusion").textContent = chosen.run.conclusion.join("\n");
  showLanes(chosen.run.steps);
  goTo(0);
}

/** @type {Map<string, () => void>} */
const keyActions = new Map([
  ["ArrowRight", stepForward],
  ["ArrowDown", stepForward],
  ["ArrowLeft", () => goTo(shown.taken - 1)],
  ["ArrowUp", () => goTo(shown.taken - 1)],
  ["Home", () => goTo(0)],
  ["End", () => goTo(Infinity)],
  ["[", () => showRun(shown.choice - 1)],
  ["]", () => showRun(shown.choice + 1)],
]);

/** @param {KeyboardEvent} event @returns {void} */
function onKey(event) {
  const action = keyActions.get(event.key);
  // Ctrl and Alt together are AltGr, which some keyboards need for the brackets.
  if (action && !event.metaKey && event.altKey === event.ctrlKey) {
    event.preventDefault();
    action();
  }
}

document.title = `${data.file} - lunsen`;
byId("title").textContent = data.file;
byId("summary").textContent = data.summary;
data.results.forEach(showVerdict);
showSource();
showGraph();
if (choices.length === 0) {
  byId("run-panel").hidden = byId("variables-panel").hidden = true;
} else {
  showRun(0);
  document.addEventListener("keydown", onKey);
}
