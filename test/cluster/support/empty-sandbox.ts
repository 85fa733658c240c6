// Runs a shell script in a sandbox whose main process starts no cluster: `empty-sandbox.ts <main program> <script>`.
import { withSandbox } from '../harness/sandbox';

const [mainProgram, script] = process.argv.slice(2);

void withSandbox(async (sandbox) => {
  await sandbox.start(['--eval', mainProgram], {});
  return sandbox.run(['bash', '-c', script]);
}).then(process.exit, (error) => {
  console.error(error.message);
  process.exit(1);
});
