// Highlighting, a line at a time. Most words of a description can also name a field, so they are keywords
// only by their place.
import { StreamLanguage, type StringStream } from "@codemirror/language";

/** The style of a token, its pattern, and what the line must hold before it. */
type Rule = [style: string | null, token: RegExp, before?: RegExp];

const LINE_START = /^\s*$/;
const HAS_QUALIFIERS =
  /^\s*(?:format|each|with|skip)\s|^\s*\w+\s+[A-Z]\w*\??\s|::Name\b|::\((?:\w+=\S+\s+)*$/;
const HAS_EXPRESSION = /^\s*(?:if|else|check)\s|[={]|%\(/;
const TYPE = /^(?:String|Integer|Float|NumBool|Text|Raw|Name|DateTime|Date|Time|Auto)\b/;

const descriptionRules: Rule[] = [
  ["comment", /^\/\/.*/],
  ["string", /^~?(?:'[^']*'?|"(?:[^"\\]|\\.)*"?)/],
  ["keyword", /^(?:fi|chae|tamrof|epyt|if|each)\b/, LINE_START],
  ["keyword", /^(?:else(?:\s+if\b|(?=\s*(?:\/\/|$)))|(?:type|htiw)(?=\s*(?:\/\/|$)))/, LINE_START],
  ["keyword", /^(?:format(?=\s+[A-Za-z])|(?:with|skip)(?=\s+\w+=))/, LINE_START],
  ["keyword", /^check\b(?=.*(?:[=!]=|[<>]|\s~|\bnext\s*\())/, LINE_START],
  ["keyword", /^(?:and|or|not|EOF)\b|^\?\?/, HAS_EXPRESSION],
  ["labelName", /^(?:next|len|abs|count|sum|concat|replace|floor|indent)(?=\s*\()/, HAS_EXPRESSION],
  ["labelName", /^<\w+>/, LINE_START],
  ["propertyName", /^[a-z]+(?==[^=])/, HAS_QUALIFIERS],
  ["propertyName", /^by(?==)/, /\{$/],
  ["typeName", TYPE, /::$|^\s*#?\w+\s+$|next\(.*$/],
  ["number", /^(?:%\d+|@\d+(?:-\d+)?|\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)/],
  ["keyword", /^\.\.\./],
  [null, /^#?\w+/],
];

const jsonRules: Rule[] = [
  ["propertyName", /^"[^"\\]*(?:\\.[^"\\]*)*"(?=:)/],
  ["string", /^"[^"\\]*(?:\\.[^"\\]*)*"?/],
  ["number", /^-?\d[\d.eE+-]*/],
  ["keyword", /^(?:true|false|null)/],
];

const xmlRules: Rule[] = [
  ["propertyName", /^<[^>]*>?/],
  [null, /^[^<]+/],
];

// Bounds the time that the rules take on a hostile line.
const LONGEST_HIGHLIGHTED = 1000;

function nextStyle(stream: StringStream, rules: Rule[]): string | null {
  if (stream.string.length > LONGEST_HIGHLIGHTED) {
    stream.skipToEnd();
    return null;
  }
  if (stream.eatSpace()) {
    return null;
  }
  const start = stream.string.slice(0, stream.pos);
  for (const [style, token, before] of rules) {
    if (stream.match(token, false) && (before?.test(start) ?? true)) {
      stream.match(token);
      return style;
    }
  }
  stream.next();
  return null;
}

function languageOf(rules: Rule[], languageData = {}): StreamLanguage<unknown> {
  return StreamLanguage.define({ token: (stream) => nextStyle(stream, rules), languageData });
}

export const languages = {
  description: languageOf(descriptionRules, { commentTokens: { line: "//" } }),
  json: languageOf(jsonRules),
  xml: languageOf(xmlRules),
};
