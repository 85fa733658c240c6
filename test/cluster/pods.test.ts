import * as fs from 'node:fs';
import * as path from 'node:path';
import { Duration } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import { NODE_RUNTIME_IMAGE, WEB_SERVER_IMAGE, WITNESS_IMAGE } from './harness/layout';
import { ask, requestByH2c } from './support/requests';
import { clusterTest } from './support/scenario';
import { ContainerFunction, HealthCheck, Mount } from '../../src';

const EMPTY_MESSAGE = Buffer.alloc(5);

clusterTest('an init container fills a directory, and a sidecar answers on localhost', async (scenario) => {
  const shared = Mount.emptyDir();
  const namespace = kplus.EnvValue.fromFieldRef(kplus.EnvFieldPaths.POD_NAMESPACE);
  const fn = scenario.addWitness('fn', {
    scaling: { min: 1 },
    env: { SIDECAR: 'http://localhost:9000' },
    mounts: { '/in': shared, '/pod': Mount.projected({ files: { namespace }, tokens: { token: {} } }) },
    sidecars: [{ image: WITNESS_IMAGE, env: { PORT: '9000', ROLE: 'sidecar' } }],
    initContainers: [
      {
        image: WEB_SERVER_IMAGE,
        command: ['sh', '-c', 'printf %s "$0" > /out/greeting'],
        args: ['$(GREETING) for 5$$'],
        env: { GREETING: 'hello' },
        mounts: { '/out': shared },
      },
    ],
  });
  await scenario.deploy();

  expect(await ask(fn, '/files/in/greeting')).toBe('hello for 5$$');
  expect(JSON.parse(await ask(fn, '/call/SIDECAR'))).toMatchObject({ ROLE: 'sidecar' });
  expect(await ask(fn, '/files/pod/namespace')).toBe(scenario.namespace);
  expect((await ask(fn, '/files/pod/token')).split('.')).toHaveLength(3);
  expect(await scenario.apply()).toEqual({ 'service/fn': 'unchanged' });
});

clusterTest('a gRPC server becomes ready, and takes a call', async (scenario) => {
  const server = fs.readFileSync(path.join(__dirname, 'support/grpc-server.js'), 'utf8');
  new ContainerFunction(scenario.chart, 'fn', {
    image: NODE_RUNTIME_IMAGE,
    command: ['node', '--eval', server],
    scaling: { min: 1 },
    startup: HealthCheck.grpc({ period: Duration.seconds(1), timeout: Duration.seconds(5), failureThreshold: 120 }),
    readiness: HealthCheck.grpc(),
    liveness: HealthCheck.command(['true'], { timeout: Duration.seconds(30) }),
  });
  await scenario.deploy();

  const [pod] = await scenario.podsOf('fn');
  const headers = { ':method': 'POST', ':path': '/grpc.health.v1.Health/Check', 'content-type': 'application/grpc' };
  expect(await requestByH2c(pod, headers, EMPTY_MESSAGE)).toEqual({ status: 200, bytes: [0, 0, 0, 0, 2, 8, 1] });
  expect(await scenario.apply()).toEqual({ 'service/fn': 'unchanged' });
});
