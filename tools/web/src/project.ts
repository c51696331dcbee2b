// A model, with all that the page's controls say about it.

import samples from "lunsen:samples";

import type { TextFile } from "./messages";

/** By extension. */
export const languages = new Map([
  ["lun", "Lunsen"], ["ccs", "CCS"], ["cwb", "Workbench"], ["csp", "CSP"], ["path", "Path expressions"],
  ["gcl", "Guarded commands"], ["crsm", "Real-time machines"], ["tccs", "Typed CCS"], ["aut", "Aldebaran"],
]);

const equivalences = ["weak", "strong", "branching", "dpbranching", "trace", "weak-trace"];
const preorders = ["simulation", "weak-simulation", "trace", "weak-trace", "failures", "failures-divergences"];

export interface Source {
  language: string;
  text: string;
}

/** Links and the browser's storage hold it as JSON. */
export interface Project {
  version: 1;
  /** Of the model's file, without its extension. */
  name: string;
  model: Source;
  formulas: Source;
  other: Source;
  memory: string;
  fairness: string;
  /** An option and its value, such as "--equiv=weak". */
  relation: string;
  /** Only those that the user has set. */
  constants: Record<string, string>;
}

export const parts = ["model", "formulas", "other"] as const;
export type Part = (typeof parts)[number];

export const relations = [
  ...equivalences.map((name) => `--equiv=${name}`),
  ...preorders.map((name) => `--refines=${name}`),
];

export function fileOf(project: Project, part: Part): TextFile {
  const { language, text } = project[part];
  return { name: `${part === "model" ? project.name : `${part}-of-${project.name}`}.${language}`, text };
}

function projectWith(name: string, model: Source): Project {
  return {
    version: 1, name, model,
    formulas: { language: "mu", text: "" },
    other: { language: "lun", text: "" },
    memory: "sc", fairness: "none", relation: relations[0], constants: {},
  };
}

export function blankProject(): Project {
  const text = `program Counter;

var x: 0..2;

procedure increment;
  x := x + 1
endproc;

increment par increment;
assert x = 2
endprog;
`;
  return projectWith("counter", { language: "lun", text });
}

export function sampleNames(): string[] {
  return Object.keys(samples).filter((file) => languages.has(file.split(".")[1]));
}

/** A lock gets the formulas for locks, and a protocol the buffer that its comment names. */
export function sampleProject(file: string): Project {
  const [name, language] = file.split(".");
  const project = projectWith(name, { language, text: samples[file] });
  const isLock = /^type id = \{1, 2\};[^]*^port enter: visible/m.test(project.model.text);
  project.formulas.text = samples[`${name}.mu`] ?? (isLock ? samples["mutex.mu"] : "");
  project.other.text = /\bbuffer\.lun\b/.test(project.model.text) ? samples["buffer.lun"] : "";
  return project;
}

/** The constants that a model declares, with their values as it writes them. */
export function constantsIn(model: Source): Map<string, string> {
  const declarations = model.text.replace(/--.*/g, "").matchAll(/\bconst\s+([\p{L}_][\p{L}\d_]*)\s*=([^;]*);/gu);
  return new Map([...declarations].map(([, name, value]) => [name, value.trim()]));
}

function isSource(value: Partial<Source> | undefined, known: string[]): boolean {
  return typeof value?.text === "string" && known.includes(value.language ?? "");
}

/** Throws unless the JSON is a project, since anyone can make a link. */
export function readProject(json: string): Project {
  const project: Partial<Project> | null = JSON.parse(json);
  if (project?.version !== 1) {
    throw new Error("it is not from this version of the playground or an earlier one");
  }
  const isValid = typeof project.name === "string" && /^\w{1,80}$/.test(project.name)
    && isSource(project.model, [...languages.keys()])
    && isSource(project.other, [...languages.keys()])
    && isSource(project.formulas, ["mu"])
    && ["sc", "tso", "pso"].includes(project.memory ?? "")
    && ["none", "weak", "strong"].includes(project.fairness ?? "")
    && relations.includes(project.relation ?? "")
    && project.constants instanceof Object
    && Object.values(project.constants).every((value) => typeof value === "string");
  if (!isValid) {
    throw new Error("a part of it is missing or wrong");
  }
  return project as Project;
}
