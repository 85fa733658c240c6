import * as path from 'node:path';
import { bundleOf } from '../../projenrc/bundle';
import { writeProject } from '../support';

function exportsOf(source) {
  const module = { exports: {} as any };
  new Function('module', bundleOf(path.join(writeProject({ 'entry.js': source }), 'entry.js')))(module);
  return module.exports;
}

test.each([
  ['a key that is replaced', { b: 1, z: 2 }],
  ['nothing', undefined],
  ['a symbol', { [Symbol.for('key')]: 1 }],
  ['a key __proto__', JSON.parse('{ "__proto__": { "inherited": true } }')],
])('the bundle spreads %s as JavaScript does', (_case, given) => {
  const { spread } = exportsOf('export const spread = (given) => ({ a: 0, ...given, b: 3 });');
  const result = spread(given);

  const entriesOf = (object) => Reflect.ownKeys(object).map((key) => [key, object[key]]);
  expect(entriesOf(result)).toEqual(entriesOf({ a: 0, ...given, b: 3 }));
  expect(result.inherited).toBeUndefined();
});

test('bundling stops where it does not find the helper that it replaces', () => {
  expect(() => exportsOf('export const one = 1;')).toThrow('bring SPREAD_HELPER up to date');
});
