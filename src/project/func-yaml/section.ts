import { Oddity } from './oddities';
import { Mistakes, quote, refuse } from '../../core/errors';
import { Sourced } from '../../core/input/sourced';
import { YamlMap, YamlNode, YamlScalar } from '../yaml-document';

const KIND_NAMES = { null: 'empty', scalar: 'text', list: 'a list', map: 'a mapping' };
const TRUE = /^(y|yes|on|true)$/i;
const FALSE = /^(n|no|off|false)$/i;
const NUMBER = /^[-+]?(0x[\da-f]+|0o[0-7]+|0b[01]+|(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?)$/i;
const NO_ENTRIES: YamlMap['entries'] = new Map();

/** Older CLIs write every field, set or not. */
export function isEmpty(node: YamlNode): boolean {
  switch (node.kind) {
    case 'null':
      return true;
    case 'scalar':
      return node.text === '';
    case 'list':
      return node.items.length === 0;
    case 'map':
      return node.entries.size === 0;
  }
}

/** A number as the CLI's YAML reader takes it: `1_000` is a thousand, and `010` is eight. */
function parseNumber(text: string): number {
  const digits = text.trim().replaceAll('_', '');
  if (!NUMBER.test(digits)) {
    return NaN;
  }
  const unsigned = digits.replace(/^[-+]/, '');
  const size = Number(/^0[0-7]+$/.test(unsigned) ? `0o${unsigned}` : unsigned);
  return digits.startsWith('-') ? -size : size;
}

/** One pass over a file, and what it has met so far. */
export interface Reading {
  /** The file as messages name it. */
  readonly path: string;
  readonly mistakes: Mistakes;
  readonly oddities: Oddity[];
}

/**
 * Typed access to one mapping of the file. What is empty counts as absent, and a value of the wrong kind is never quoted.
 *
 * A wrong value goes into the reading's mistakes and counts as absent too, so that the rest is still read.
 */
export class Section {
  private readonly entries: YamlMap['entries'];
  private readonly path: string;

  /** @param isEntry whether it is, or lies in, an entry of a list, which one wrong value spoils as a whole */
  public constructor(
    private readonly reading: Reading,
    private readonly line: number,
    map?: YamlMap,
    private readonly isEntry = false,
  ) {
    this.entries = map?.entries ?? NO_ENTRIES;
    this.path = reading.path;
  }

  /** Where the mapping starts. */
  public get origin(): string {
    return `${this.path}:${this.line}`;
  }

  public get keys(): string[] {
    return [...this.entries.keys()];
  }

  public originOf(key: string): string {
    return `${this.path}:${this.entries.get(key)?.line ?? this.line}`;
  }

  /** The kind of a key's value, even an empty one. */
  public kindOf(key: string): YamlNode['kind'] | undefined {
    return this.entries.get(key)?.value.kind;
  }

  public section(key: string): Section {
    const map = this.attempt(() => this.node(key, 'map', 'indent "key: value" lines under it'));
    return new Section(this.reading, this.entries.get(key)?.line ?? this.line, map, this.isEntry);
  }

  /**
   * What is read from each mapping of a list.
   *
   * @param example how one entry is written
   */
  public list<T>(key: string, example: string, read: (entry: Section) => T): T[] {
    const fix = `write each entry as "- ${example}"`;
    return this.items(key, 'map', fix, (item) => read(new Section(this.reading, item.line, item, true)));
  }

  public text(key: string): Sourced<string> | undefined {
    return this.parsed(key, (text) => text.value);
  }

  public texts(key: string): Sourced<string>[] {
    const fix = 'write each entry as "- text"';
    return this.items(key, 'scalar', fix, (item) => textOf(item, `${this.path}:${item.line}`));
  }

  /** What a parser, which may refuse, makes of a key's text. */
  public parsed<T>(key: string, parse: (text: Sourced<string>) => T): Sourced<T> | undefined {
    if (!this.entries.has(key)) {
      return undefined;
    }
    return this.attempt(() => {
      const scalar = this.node(key, 'scalar', 'write a single value after the colon, in quotes if it has brackets');
      if (!scalar) {
        return undefined;
      }
      const origin = this.originOf(key);
      return { value: parse(textOf(scalar, origin)), origin };
    });
  }

  /** A mapping of texts, in which an empty value counts. */
  public textMap(key: string): Map<string, Sourced<string>> {
    const map = this.section(key);
    return new Map(map.keys.map((name) => [name, map.text(name) ?? { value: '', origin: map.originOf(name) }]));
  }

  /** Text that may be empty, or a `{{ }}` reference with or without quotes. */
  public template(key: string): Sourced<string> | undefined {
    const value = this.entries.get(key)?.value;
    if (value?.kind === 'list' || value?.kind === 'map') {
      refuse(this.originOf(key), `${quote(key)} is ${KIND_NAMES[value.kind]}, not text`, 'put it in quotes');
    }
    return value?.kind === 'scalar' ? { value: value.text, origin: this.originOf(key) } : undefined;
  }

  public boolean(key: string): Sourced<boolean> | undefined {
    return this.parsed(key, ({ value, origin }) => {
      if (!TRUE.test(value) && !FALSE.test(value)) {
        refuse(origin, `${quote(key)} is ${quote(value)}, not a boolean`, 'write true or false');
      }
      return TRUE.test(value);
    });
  }

  public number(key: string): Sourced<number> | undefined {
    return this.numeric(key, Number.isFinite, 'a number');
  }

  public integer(key: string): Sourced<number> | undefined {
    return this.numeric(key, Number.isInteger, 'a whole number');
  }

  private numeric(key: string, isValid: (value: number) => boolean, expected: string): Sourced<number> | undefined {
    return this.parsed(key, ({ value, origin }) => {
      const number = parseNumber(value);
      if (!isValid(number)) {
        refuse(origin, `${quote(key)} is ${quote(value)}, not ${expected}`, 'write one such as 10');
      }
      return number;
    });
  }

  private attempt<T>(read: () => T): T | undefined {
    return this.isEntry ? read() : this.reading.mistakes.attempt(read);
  }

  private node<K extends NodeKind>(key: string, kind: K, fix: string): NodeOf<K> | undefined {
    const entry = this.entries.get(key);
    if (!entry || isEmpty(entry.value)) {
      return undefined;
    }
    if (!isOfKind(entry.value, kind)) {
      refuse(this.originOf(key), `${quote(key)} is ${KIND_NAMES[entry.value.kind]}, not ${KIND_NAMES[kind]}`, fix);
    }
    return entry.value;
  }

  private items<K extends NodeKind, T>(key: string, kind: K, fix: string, read: (item: NodeOf<K>) => T): T[] {
    const readItem = (item: YamlNode) => {
      if (!isOfKind(item, kind)) {
        const problem = `an entry of ${quote(key)} is ${KIND_NAMES[item.kind]}, not ${KIND_NAMES[kind]}`;
        refuse(`${this.path}:${item.line}`, problem, fix);
      }
      return [read(item)];
    };
    const items = this.attempt(() => this.node(key, 'list', fix))?.items ?? [];
    return items.filter((item) => !isEmpty(item)).flatMap((item) => this.attempt(() => readItem(item)) ?? []);
  }
}

type NodeKind = YamlNode['kind'];
type NodeOf<K extends NodeKind> = YamlNode & { kind: K };

function isOfKind<K extends NodeKind>(node: YamlNode, kind: K): node is NodeOf<K> {
  return node.kind === kind;
}

function textOf({ text, isBareTemplate }: YamlScalar, origin: string): Sourced<string> {
  if (isBareTemplate) {
    const fix = 'write the value itself, or put it in quotes if it is meant as text';
    refuse(origin, '{{ }} is filled in only in the values of envs, buildEnvs and labels', fix);
  }
  return { value: text, origin };
}
