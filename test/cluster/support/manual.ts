import * as fs from 'node:fs';
import * as path from 'node:path';
import { ROOT } from '../harness/layout';

/** The first shell commands under a heading of a page in `docs/`. */
export function commandsUnder(page: string, heading: string): string {
  const [, section] = fs.readFileSync(path.join(ROOT, 'docs', page), 'utf8').split(`# ${heading}\n`);
  const [, commands] = /```sh\n([^]*?)```/.exec(section)!;
  return commands;
}
