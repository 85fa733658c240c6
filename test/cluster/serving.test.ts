import { App, Duration } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import { eventually } from './harness/commands';
import { kubectlWith } from './harness/kubectl';
import { WEB_SERVER_IMAGE } from './harness/layout';
import { changedByFlux } from './support/flux';
import { addNodeProject } from './support/mounted-project';
import { ask, envOf, request, requestPublicly, typesAt } from './support/requests';
import { clusterTest } from './support/scenario';
import { ContainerFunction, HealthCheck, Mount, Schedule } from '../../src';

clusterTest('a Schedule sends its event', async (scenario) => {
  const sink = scenario.addWitness('sink', { scaling: { min: 1 } });
  new Schedule(scenario.chart, 'tick', { sink, expression: '* * * * *', data: {} });
  await scenario.deploy();

  await eventually(async () => expect(await typesAt(sink)).toContain(Schedule.EVENT_TYPE));
});

clusterTest('a function scales to zero, and back for a request', async (scenario) => {
  const fn = scenario.addWitness('fn', { scaling: { window: Duration.seconds(6) } });
  await scenario.deploy();
  const { HOSTNAME: firstPod } = await envOf(fn);

  await eventually(async () => expect((await scenario.get('deployment/fn-00001-deployment')).spec.replicas).toBe(0));
  // A pod that is still draining may take the request.
  await eventually(async () => expect(await scenario.podsOf('fn')).toEqual([]));
  expect((await envOf(fn)).HOSTNAME).not.toBe(firstPod);
});

clusterTest('the probes follow the paths in the code, on the port of the prop', async (scenario) => {
  const code = `
    const hookAt = (path) => Object.assign(() => 'fine', { path });
    module.exports = { handle: () => process.env.FUNC_PORT, liveness: hookAt('/alive'), readiness: hookAt('/ready') };`;
  const startup = HealthCheck.http({ period: Duration.seconds(1), failureThreshold: 120 });
  const fn = addNodeProject(scenario, { 'index.js': code }, { port: 9000, startup });
  await scenario.deploy();

  expect(await ask(fn)).toBe('9000');
  const [pod] = await scenario.podsOf('fn');
  const { livenessProbe, startupProbe } = pod.spec.containers[0];
  expect([livenessProbe.httpGet, startupProbe.httpGet]).toMatchObject([
    { path: '/alive', port: 9000 },
    { path: '/ready', port: 9000 },
  ]);
  expect(await request(`http://${pod.status.podIP}:9000/alive`)).toEqual({ status: 200, body: 'fine' });
  expect(await request(`${fn.url}/health/readiness`)).toMatchObject({ status: 404 });
});

clusterTest('a plain web server becomes ready', async (scenario) => {
  const fn = new ContainerFunction(scenario.chart, 'fn', { image: WEB_SERVER_IMAGE });
  await scenario.deploy();

  expect(await ask(fn, '/passwd')).toContain('root');
  expect(await request(`${fn.url}/health/readiness`)).toMatchObject({ status: 404 });
});

clusterTest(
  'Secrets and ConfigMaps arrive as variables and files, and a second apply finds no change',
  async (scenario) => {
    const { chart } = scenario;
    await scenario.addSecret('database', { user: 'orders', password: 'pa$$word' });
    const secret = kplus.Secret.fromSecretName(chart, 'secret', 'database');
    const settings = new kplus.ConfigMap(chart, 'settings', { data: { mode: 'fast' } });
    const fn = scenario.addWitness('fn', {
      env: { PRICE: '5$$' },
      envVariables: { DB_PASSWORD: kplus.EnvValue.fromSecretValue({ secret, key: 'password' }) },
      envFromSecrets: [secret],
      envFromConfigMaps: [settings],
      mounts: {
        '/secret': Mount.fromSecret(secret),
        '/settings': Mount.fromConfigMap(settings),
        '/scratch': Mount.emptyDir(),
      },
      securityContext: { readOnlyRootFilesystem: true },
      readiness: HealthCheck.http({ path: '/health/ready', period: Duration.seconds(1) }),
    });
    await scenario.deploy();

    expect(await envOf(fn)).toMatchObject({ PRICE: '5$$', DB_PASSWORD: 'pa$$word', user: 'orders', mode: 'fast' });
    expect([await ask(fn, '/files/secret/user'), await ask(fn, '/files/settings/mode')]).toEqual(['orders', 'fast']);
    expect(await request(`${fn.url}/files/scratch/new`, { method: 'PUT' })).toMatchObject({ status: 200 });
    expect((await request(`${fn.url}/files/new`, { method: 'PUT' })).body).toContain('read-only file system');
    expect((await scenario.apply())['service/fn']).toBe('unchanged');
  },
);

clusterTest('a changed ConfigMap makes one Revision, with the new value', async (scenario) => {
  const deployWith = async (mode: string) => {
    const chart = scenario.newChart();
    const settings = new kplus.ConfigMap(chart, 'settings', { data: { mode } });
    const fn = scenario.addWitness('fn', { envFromConfigMaps: [settings] }, chart);
    await scenario.deploy(chart);
    return fn;
  };
  await deployWith('slow');
  await deployWith('fast');
  const fn = await deployWith('fast');

  expect(await scenario.namesOf('revisions')).toEqual(['fn-00001', 'fn-00002']);
  await eventually(async () => expect(await envOf(fn)).toMatchObject({ mode: 'fast' }));
});

clusterTest('traffic is split between two Revisions, and a tag reaches one', async (scenario) => {
  scenario.addWitness('fn');
  await scenario.deploy();
  const next = scenario.newChart();
  const traffic = [{ revisionName: 'fn-00001', percent: 50, tag: 'old' }, { percent: 50 }];
  const fn = scenario.addWitness('fn', { env: { VERSION: '2' }, traffic }, next);
  await scenario.deploy(next);

  const answering = new Set<string>();
  await eventually(async () =>
    expect(answering.add((await envOf(fn)).K_REVISION)).toEqual(new Set(['fn-00001', 'fn-00002'])),
  );
  expect((await scenario.get('service/fn')).status.traffic.map(({ percent }) => percent)).toEqual([50, 50]);
  expect(await envOf({ url: fn.url.replace('//fn', '//old-fn') })).toMatchObject({ K_REVISION: 'fn-00001' });
  expect((await scenario.apply(next))['service/fn']).toBe('unchanged');
});

clusterTest(
  "a Service that was applied without Knative's defaults gets no new Revision from them",
  async (scenario) => {
    scenario.addWitness('fn', { runtime: 'rust' });
    const [earlier] = scenario.chart.toJson();
    const { containers } = earlier.spec.template.spec;
    const { name, resources, ...container } = containers[0];
    const probeOf = (kind: string) => ({ httpGet: { path: `/health/${kind}` } });
    containers[0] = { ...container, livenessProbe: probeOf('liveness'), readinessProbe: probeOf('readiness') };
    await kubectlWith([earlier], 'apply');

    expect(await scenario.apply()).toEqual({ 'service/fn': 'configured' });
    expect((await scenario.get('service/fn')).metadata.generation).toBe(1);
  },
);

clusterTest('a domain reaches its function', async (scenario) => {
  const host = `${scenario.namespace}.example.com`;
  const claim = { kind: 'ClusterDomainClaim', metadata: { name: host }, spec: { namespace: scenario.namespace } };
  await kubectlWith([{ apiVersion: 'networking.internal.knative.dev/v1alpha1', ...claim }], 'create');
  scenario.addWitness('fn', { domains: [{ host }] });
  await scenario.deploy();
  await scenario.untilReady('domainmappings');

  await eventually(async () => expect((await requestPublicly(host, '/env')).body).toContain('"K_SERVICE":"fn"'));
});

clusterTest(
  'connectTo lets one function call another, and Flux finds no drift in what it applied',
  async (scenario) => {
    const caller = scenario.addWitness('caller');
    caller.connectTo(scenario.addWitness('callee'));
    const yaml = App.of(caller).synthYaml();
    expect(await changedByFlux(yaml)).toHaveLength(2);
    await scenario.untilReady('services');

    expect(JSON.parse(await ask(caller, '/call/CALLEE_URL'))).toMatchObject({ K_SERVICE: 'callee' });
    expect(await changedByFlux(yaml)).toEqual([]);
  },
);
