// Highlights by the grammars that VS Code uses. They keep to the few features that are read here.

import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

import aut from "../../vscode/syntaxes/aut.json";
import ccs from "../../vscode/syntaxes/ccs.json";
import crsm from "../../vscode/syntaxes/crsm.json";
import csp from "../../vscode/syntaxes/csp.json";
import gcl from "../../vscode/syntaxes/gcl.json";
import lun from "../../vscode/syntaxes/lunsen.json";
import path from "../../vscode/syntaxes/path.json";
import tccs from "../../vscode/syntaxes/tccs.json";

interface Pattern {
  name?: string;
  match?: string;
  begin?: string;
  end?: string;
  include?: string;
  patterns?: Pattern[];
}

interface Rule {
  start: RegExp;
  token: string | null;
  /** A rule with an end opens a region, in which only its own rules apply. */
  end?: RegExp;
  rules: Rule[];
}

const grammars: Record<string, { patterns: Pattern[] }> = {
  aut, ccs, cwb: ccs, mu: ccs, crsm, csp, gcl, lun, path, tccs,
};
const comments: Record<string, string> = { ccs: "*", cwb: "*", mu: "*", gcl: "//" };

/** By how a scope's name starts. The first that fits counts. */
const tokens = [
  ["comment", "comment"], ["string", "string"], ["constant", "number"], ["keyword.operator.word", "keyword"],
  ["keyword.operator", "operator"], ["keyword", "keyword"], ["storage.type", "keyword"],
  ["storage", "typeName"], ["entity", "typeName"], ["support", "typeName"],
];

function rulesOf(patterns: Pattern[]): Rule[] {
  return patterns.flatMap(({ name, match, begin, end, include, patterns: inner = [] }) => {
    if (include !== undefined) {
      return rulesOf(lun.patterns);
    }
    return name === undefined ? [] : {
      start: new RegExp(`^(?:${match ?? begin})`),
      token: tokens.find(([scope]) => name.startsWith(scope))?.[1] ?? null,
      end: end === undefined ? undefined : new RegExp(`^(?:${end})`),
      rules: rulesOf(inner),
    };
  });
}

function readToken(stream: StringStream, state: { region?: Rule }, outermost: Rule[]): string | null {
  const { region } = state;
  if (region?.end !== undefined && stream.match(region.end)) {
    state.region = undefined;
    return region.token;
  }
  const rule = (region?.rules ?? outermost).find(({ start }) => stream.match(start));
  if (rule === undefined) {
    stream.match(/^(?:[\p{L}\d_]+|.)/su);
  }
  state.region = rule?.end === undefined ? region : rule;
  return (rule ?? region)?.token ?? null;
}

const style = HighlightStyle.define([
  { tag: tags.comment, class: "comment" },
  { tag: tags.keyword, class: "keyword" },
  { tag: tags.number, class: "number" },
  { tag: tags.operator, class: "operator" },
  { tag: tags.string, class: "string" },
  { tag: tags.typeName, class: "type" },
]);

export function highlighting(language: string): Extension {
  const rules = rulesOf(grammars[language].patterns);
  const parser = StreamLanguage.define<{ region?: Rule }>({
    startState: () => ({}),
    token: (stream, state) => readToken(stream, state, rules),
    languageData: { commentTokens: { line: comments[language] ?? "--" } },
  });
  return [parser, syntaxHighlighting(style)];
}
