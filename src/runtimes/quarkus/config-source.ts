import { Sourced } from '../../core/input/sourced';

const NOT_ALPHANUMERIC = /[^a-zA-Z0-9]/g;
/** As in `%prod,dev.key`. */
const SEVERAL_PROFILES = /^%[^.]*,/;

/** A value as it is written. It is absent where a Secret or a ConfigMap holds it. */
export type RawValue = Sourced<string | undefined>;

/** One place that Quarkus takes configuration from. */
export interface ConfigSource {
  /** The value of `key`, or with a profile that of `%profile.key`. */
  find(key: string, profile?: string): RawValue | undefined;
}

const NO_SOURCE: ConfigSource = { find: () => undefined };

/** The variables that set a key, strongest first. */
export function spellingsOf(key: string): string[] {
  const plain = key.replace(NOT_ALPHANUMERIC, '_');
  return [key, plain, plain.toUpperCase()];
}

export function variableSource(variables: ReadonlyMap<string, RawValue>): ConfigSource {
  if (variables.size === 0) {
    return NO_SOURCE;
  }
  return {
    find(key, profile) {
      const name = spellingsOf(withProfile(key, profile)).find((spelling) => variables.has(spelling));
      return name === undefined ? undefined : variables.get(name);
    },
  };
}

/** The key without its `%profile,other.` prefix, and the profiles in that. */
export function splitKey(key: string): { name: string; profiles: string[] } {
  const dot = key.indexOf('.');
  if (!key.startsWith('%') || dot < 0) {
    return { name: key, profiles: [] };
  }
  return { name: key.slice(dot + 1), profiles: key.slice('%'.length, dot).split(',') };
}

function withProfile(key: string, profile: string | undefined): string {
  return profile ? `%${profile}.${key}` : key;
}

/** Of two settings with one key the last wins, but `%prod.key` always beats `%prod,dev.key`. */
export function keyedSource(settings: readonly (Sourced<string> & { readonly key: string })[]): ConfigSource {
  const byKey = new Map<string, RawValue>();
  const shared = settings
    .filter(({ key }) => SEVERAL_PROFILES.test(key))
    .map((setting) => ({ setting, ...splitKey(setting.key) }));
  // Those with fewer profiles come later, and so win.
  shared.sort((a, b) => b.profiles.length - a.profiles.length);
  for (const { setting, name, profiles } of shared) {
    profiles.forEach((profile) => byKey.set(`%${profile}.${name}`, setting));
  }
  settings.forEach((setting) => byKey.set(setting.key, setting));
  return byKey.size === 0 ? NO_SOURCE : { find: (key, profile) => byKey.get(withProfile(key, profile)) };
}
