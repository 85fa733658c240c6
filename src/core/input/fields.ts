/** A field that a struct does not have. No compiler stops one in JavaScript. */
export interface UnknownField {
  readonly name: string;
  /** The field with the prop or call that it is in: `securityContext.user`. */
  readonly origin: string;
  /** The fields that the struct has. */
  readonly known: readonly string[];
}

/** The names of the fields that a struct adds to its base. The compiler holds the argument to the type, so none can be forgotten. */
export function fieldsOf<T, Base = unknown>(fields: Record<Exclude<keyof T, keyof Base>, true>): string[] {
  return Object.keys(fields);
}

/** @param prefix what stands before a field's name in a message, such as `securityContext.` */
export function unknownFieldsIn(struct: unknown, known: readonly string[], prefix = ''): UnknownField[] {
  if (typeof struct !== 'object' || struct === null) {
    return [];
  }
  const names = Object.keys(struct).filter((name) => !known.includes(name) && Reflect.get(struct, name) !== undefined);
  return names.map((name) => ({ name, origin: prefix + name, known }));
}

const unknownByValue = new WeakMap<object, UnknownField[]>();

/** A value such as a `Mount` belongs to no construct, so it keeps its unknown options until one takes it. */
export function withUnknownFields<T extends object>(value: T, fields: UnknownField[]): T {
  unknownByValue.set(value, fields);
  return value;
}

export function unknownFieldsOf(value: object | undefined): UnknownField[] {
  return (value && unknownByValue.get(value)) ?? [];
}
