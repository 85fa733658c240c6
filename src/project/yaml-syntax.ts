import type * as Yaml from 'js-yaml';

/** YAML as it is written: aliases are not resolved, and every scalar is text. */
export type SyntaxNode = { readonly offset: number; readonly anchor?: string; readonly tag?: string } & (
  | { readonly kind: 'scalar'; readonly text: string; readonly isPlain: boolean }
  | { readonly kind: 'alias'; readonly name: string }
  /** In a map, keys and values take turns. */
  | { readonly kind: 'list' | 'map'; readonly children: readonly SyntaxNode[] }
);

/** Where parsing stopped. The parser's own message is left behind, as it may quote a secret. */
export interface SyntaxFault {
  readonly offset: number;
  readonly isTooDeep: boolean;
}

type MarkedEvent = Extract<Yaml.Event, { tagStart: number }>;

/** More than any file indents. */
const PADDING = ' '.repeat(256);
const MAX_REPARSED_CHARACTERS = 4_000_000;
/** The parser also counts a level for the scalar, and for a node that it first tries as a key. */
const PARSER_EXTRA_DEPTH = 2;

let yaml: typeof Yaml | undefined;

/** The root of each document. Parsing may stop once the nesting is past `maxDepth`. */
export function parseYaml(source: string, maxDepth: number): SyntaxNode[] | SyntaxFault {
  yaml ??= require('js-yaml') as typeof Yaml;
  const paddingEnds: number[] = [];
  const inSource = (offset: number) => {
    const paddingsBefore = paddingEnds.filter((end) => end <= offset).length;
    return offset - paddingsBefore * PADDING.length;
  };
  let firstFault: SyntaxFault | undefined;
  let text = source;
  for (;;) {
    try {
      const events = yaml.parseEvents(text, { maxDepth: maxDepth + PARSER_EXTRA_DEPTH });
      return treeOf(events, text, inSource, yaml);
    } catch (error) {
      if (!(error instanceof yaml.YAMLException)) {
        throw error;
      }
      const offset = error.mark?.position ?? 0;
      firstFault ??= { offset, isTooDeep: error.reason.includes('maxDepth') };
      const mayPaddingHelp = error.reason === 'deficient indentation' && offset < text.length;
      const reparsedCharacters = paddingEnds.length * text.length;
      if (!mayPaddingHelp || reparsedCharacters > MAX_REPARSED_CHARACTERS) {
        return firstFault;
      }
      // Go's and Java's readers let a line inside brackets or quotes start in any column, where indenting it changes nothing.
      const lineStart = text.lastIndexOf('\n', offset - 1) + 1;
      text = text.slice(0, lineStart) + PADDING + text.slice(lineStart);
      paddingEnds.push(lineStart + PADDING.length);
    }
  }
}

function treeOf(
  events: readonly Yaml.Event[],
  text: string,
  inSource: (offset: number) => number,
  parser: typeof Yaml,
): SyntaxNode[] {
  const { EVENT_ID, SCALAR_STYLE, getScalarValue } = parser;
  const slice = (start: number, end: number) => (start < 0 ? undefined : text.slice(start, end));
  const anchorOf = ({ anchorStart, anchorEnd }: MarkedEvent) => slice(anchorStart, anchorEnd);
  const tagOf = ({ tagStart, tagEnd }: MarkedEvent) => slice(tagStart, tagEnd);
  const roots: SyntaxNode[] = [];
  const open: SyntaxNode[][] = [];
  // An empty scalar has no place of its own, and takes that of the node before it.
  let offset = 0;
  for (const event of events) {
    const siblings = open[open.length - 1];
    switch (event.type) {
      case EVENT_ID.DOCUMENT:
        open.push(roots);
        break;
      case EVENT_ID.POP:
        open.pop();
        break;
      case EVENT_ID.ALIAS:
        offset = inSource(event.anchorStart);
        siblings.push({ kind: 'alias', offset, name: text.slice(event.anchorStart, event.anchorEnd) });
        break;
      case EVENT_ID.SCALAR: {
        offset = Math.max(offset, inSource(event.valueStart));
        const isPlain = event.style === SCALAR_STYLE.PLAIN;
        const value = getScalarValue(text, event);
        siblings.push({ kind: 'scalar', offset, anchor: anchorOf(event), tag: tagOf(event), text: value, isPlain });
        break;
      }
      default: {
        offset = Math.max(offset, inSource(event.start));
        const kind = event.type === EVENT_ID.SEQUENCE ? 'list' : 'map';
        const children: SyntaxNode[] = [];
        siblings.push({ kind, offset, anchor: anchorOf(event), tag: tagOf(event), children });
        open.push(children);
      }
    }
  }
  return roots;
}
