// Each case makes a second sandbox, inside that of the cluster.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { eventually } from './harness/commands';
import { KUBECONFIG, TS_NODE } from './harness/layout';

const STARTS = "process.on('message', () => process.send('ready'))";
const FAILS_TO_START = "process.on('message', () => process.exit(1))";

/** A process in a session of its own, as a container is, so that no signal to the terminal reaches it. */
const DAEMON = `daemon-of-${process.pid}`;
const START_DAEMON = `setsid bash -c 'exec -a ${DAEMON} sleep 600' > /dev/null 2>&1 &
  until grep -qs '^${DAEMON}' /proc/[0-9]*/cmdline; do sleep 0.1; done`;

function inSandbox(script: string, { mainProgram = STARTS, env = {} } = {}) {
  const args = [...TS_NODE, require.resolve('./support/empty-sandbox.ts'), mainProgram, script];
  const child = spawn(process.execPath, args, { env: { ...process.env, ...env }, detached: true });
  const pid = child.pid!;
  const ended = Promise.all([child.stdout.toArray(), child.stderr.toArray(), once(child, 'close')]);
  return {
    pid,
    result: ended.then(([stdout, stderr, [status]]) => ({ status, output: [...stdout, ...stderr].join('') })),
    cgroups: () =>
      fs
        .readdirSync('/sys/fs/cgroup')
        .filter((hierarchy) => fs.existsSync(`/sys/fs/cgroup/${hierarchy}/cdk8s-knative-functions-${pid}`)),
  };
}

function daemons(): string[] {
  return fs.readdirSync('/proc').filter((pid) => commandOf(pid).startsWith(DAEMON));
}

function commandOf(pid: string): string {
  try {
    return fs.readFileSync(`/proc/${pid}/cmdline`, 'utf8');
  } catch {
    // It is no process, or has just ended.
    return '';
  }
}

test.each([0, 3])('a command that ends with %i gives that status, and leaves nothing', async (status) => {
  const sandbox = inSandbox(`${START_DAEMON}; exit ${status}`);

  expect(await sandbox.result).toMatchObject({ status });
  expect(daemons()).toEqual([]);
  expect(sandbox.cgroups()).toEqual([]);
});

test.each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
  ['SIGHUP', 129],
])('%s to the process group, as from a terminal, leaves nothing', async (signal, status) => {
  const sandbox = inSandbox(`${START_DAEMON}; sleep 600`);
  await eventually(() => expect(daemons()).toHaveLength(1));
  expect(sandbox.cgroups()).toContain('memory');

  process.kill(-sandbox.pid, signal);

  expect(await sandbox.result).toMatchObject({ status });
  expect(daemons()).toEqual([]);
  expect(sandbox.cgroups()).toEqual([]);
});

test('a cluster that does not start says so, and leaves nothing', async () => {
  const sandbox = inSandbox('true', { mainProgram: FAILS_TO_START });

  expect(await sandbox.result).toEqual({ status: 1, output: expect.stringContaining('The cluster did not start') });
  expect(sandbox.cgroups()).toEqual([]);
});

test("inside, there is no route and none of the user's variables", async () => {
  const env = { KUBECONFIG: '/home/user/.kube/config', TOKEN: 'secret' };
  const script = 'echo "routes=[$(ip route show table all)] token=[$TOKEN] config=[$KUBECONFIG]"';

  const { output } = await inSandbox(script, { env }).result;

  expect(output).toContain(`routes=[] token=[] config=[${KUBECONFIG}]`);
});
