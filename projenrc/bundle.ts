// Joins what jsii has compiled into one file, which loads several times faster. Packages stay outside it, to be loaded on first use.
import * as fs from 'node:fs';
import { buildSync } from 'esbuild';

const ENTRY = 'lib/src/index.js';
const BUNDLE = 'lib/index.js';

/** The line that ends esbuild's helpers for `{ ...a, b }`. */
const SPREAD_HELPER = /^var __spreadProps = .*$/m;

/** Those helpers define one property at a time. Only a key `__proto__` needs that, as assigning it would set the prototype. */
const FAST_SPREAD_HELPERS = `
var __spreadByDefining = __spreadValues;
__spreadValues = (a, b) => (b && __hasOwnProp.call(b, "__proto__") ? __spreadByDefining(a, b) : Object.assign(a, b));
var __spreadProps = __spreadValues;`;

/** Spreads are compiled away, since Node 20 gives each result of `{ ...a, b }` a hidden class of its own, which is slow. */
export function bundleOf(entry: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    packages: 'external',
    supported: { 'object-rest-spread': false },
    logLevel: 'warning',
    write: false,
  });
  const [{ text }] = outputFiles;
  if (!SPREAD_HELPER.test(text)) {
    throw new Error("esbuild's helpers for spreads have changed; bring SPREAD_HELPER up to date");
  }
  return text.replace(SPREAD_HELPER, FAST_SPREAD_HELPERS.trim());
}

if (require.main === module) {
  fs.writeFileSync(BUNDLE, bundleOf(ENTRY));
}
