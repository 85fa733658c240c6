import { TextFile } from './folder';
import { Misprint } from './skipped';

/**
 * Curly quotes and the no-break space, which none of the three languages takes outside strings and comments.
 * They are escaped, since one character outside Latin-1 makes V8 hold the whole bundle at two bytes a character.
 */
const TYPOGRAPHY = /[\u2018\u2019\u201a\u201c-\u201e\u00a0]/;
const QUOTED_KEYWORD = /[(,]\s*["']\w+["']\s*=(?!=)/;
const NOT_ASCII = /^[^\0-\x7f]/u;

const C_COMMENT = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
/** Each pattern for a string also takes one that is not closed, so that no text is searched twice. */
const inLine = (mark: string) => String.raw`${mark}(?:[^${mark}\\\n]|\\[^])*${mark}?`;
const overLines = (marks: string) => String.raw`${marks}(?:[^\\]|\\[^])*?(?:${marks}|\\?$)`;
const SHORT_STRING = `${inLine('"')}|${inLine("'")}`;

/** For each language, its comments and strings. */
const NOT_CODE = new Map([
  ['go', new RegExp(`${C_COMMENT}|\`[^\`]*\`?|${SHORT_STRING}`, 'g')],
  ['java', new RegExp(`${C_COMMENT}|${overLines('"""')}|${SHORT_STRING}`, 'g')],
  ['py', new RegExp(`#.*|${overLines('"""')}|${overLines("'''")}|${SHORT_STRING}`, 'g')],
]);

/** The first misprint in Go, Java or Python, whose parsers go on in silence after a syntax error. */
export function findMisprint({ relativePath, text }: TextFile): Misprint | undefined {
  const extension = relativePath.slice(relativePath.lastIndexOf('.') + 1);
  const notCode = NOT_CODE.get(extension);
  const isPython = extension === 'py';
  const isSuspect = notCode && (TYPOGRAPHY.test(text) || (isPython && QUOTED_KEYWORD.test(text)));
  if (!isSuspect) {
    return undefined;
  }
  let codeStart = 0;
  for (const { 0: token, index } of text.matchAll(notCode)) {
    const code = text.slice(codeStart, index);
    const misprint = typographyIn(code, codeStart) ?? curlyEndOf(token, index);
    if (misprint || (isPython && nestsQuotes(code, token))) {
      return misprint;
    }
    codeStart = index + token.length;
    if (isPython && isQuotedKeyword(code, token, text.slice(codeStart, codeStart + ' =='.length))) {
      return { kind: 'quoted-keyword', offset: index };
    }
  }
  return typographyIn(text.slice(codeStart), codeStart);
}

/** The misprint, if it is one, at which a parser of JavaScript has stopped. */
export function misprintAt({ text }: TextFile, offset: number): Misprint | undefined {
  const [restOfLine] = text.slice(offset).split('\n', 1);
  const character = NOT_ASCII.exec(restOfLine)?.[0];
  if (character) {
    return { kind: 'character', character, offset };
  }
  const string = new RegExp(`^(?:${SHORT_STRING})`).exec(restOfLine)?.[0];
  return string ? curlyEndOf(string, offset) : undefined;
}

function typographyIn(code: string, start: number): Misprint | undefined {
  const found = TYPOGRAPHY.exec(code);
  return found ? { kind: 'character', character: found[0], offset: start + found.index } : undefined;
}

/** A string that opens with a straight quote and is never closed, as in `"text”`. */
function curlyEndOf(token: string, start: number): Misprint | undefined {
  const [mark] = token;
  const isOpenString = (mark === '"' || mark === "'") && !token.endsWith(mark);
  return isOpenString ? typographyIn(token, start) : undefined;
}

/** Since Python 3.12, `f"{row["name"]}"` is one string. Where it ends takes a parser to tell. */
function nestsQuotes(codeBefore: string, token: string): boolean {
  const isFormatted = /\b([ft]r?|r[ft])$/i.test(codeBefore.slice(-' rf'.length));
  return isFormatted && token.split('{').length !== token.split('}').length;
}

function isQuotedKeyword(codeBefore: string, token: string, after: string): boolean {
  const startsArgument = /[(,]$/.test(codeBefore.trimEnd());
  return startsArgument && /^["']\w+["']$/.test(token) && /^ ?=(?!=)/.test(after);
}
