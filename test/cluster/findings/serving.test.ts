import { App, Chart, Duration } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import { ContainerFunction, GoFunction, HealthCheck } from '../../../src';
import { writeProject } from '../../support';
import { eventually } from '../harness/commands';
import { kubectl } from '../harness/kubectl';
import { REGISTRY, WEB_SERVER_IMAGE, WITNESS_IMAGE } from '../harness/layout';
import { findingTest } from '../support/finding-test';
import { pushImage } from '../support/registry';
import { envOf, request, requestPublicly } from '../support/requests';

findingTest('slow-start', 'the liveness probe restarts a container that is still starting', async (scenario) => {
  new ContainerFunction(scenario.chart, 'fn', {
    image: WEB_SERVER_IMAGE,
    command: ['sh', '-c', 'sleep 120 && httpd -f -p 8080'],
    readiness: HealthCheck.tcp({ initialDelay: Duration.seconds(120) }),
    // It is also the time that the container gets to end.
    timeout: Duration.seconds(2),
  });
  await scenario.apply();

  await scenario.untilRestarted('fn');
  expect(await kubectl('events', `--namespace=${scenario.namespace}`)).toContain('failed liveness probe');
});

findingTest('consumer-scales-to-zero', 'Knative stops the consumer', async (scenario) => {
  const projectDir = writeProject({
    'func.yaml':
      'specVersion: 0.36.0\nruntime: go\ninvoke: cloudevent\nrun:\n  kafka: { brokers: "kafka:9092", topic: a, consumerGroup: b }\n',
  });
  new GoFunction(scenario.chart, 'fn', { projectDir, image: WITNESS_IMAGE, scaling: { window: Duration.seconds(6) } });
  await scenario.deploy();

  await eventually(async () => expect((await scenario.get('deployment/fn-00001-deployment')).spec.replicas).toBe(0));
});

findingTest('other-deployer', "the Kubernetes Service of that deployer keeps Knative's unready", async (scenario) => {
  await kubectl('create', 'service', 'clusterip', 'fn', '--tcp=80', `--namespace=${scenario.namespace}`);
  scenario.addWitness('fn', {
    projectDir: writeProject({ 'func.yaml': 'specVersion: 0.36.0\nruntime: rust\ndeployer: raw\n' }),
  });
  await scenario.apply();

  await scenario.until('service/fn', { status: 'False', reason: 'NotOwned' });
});

findingTest('feature-flag', 'Knative refuses the Service', async (scenario) => {
  scenario.addWitness('fn', { nodeSelector: { pool: 'functions' } });

  await expect(scenario.apply()).rejects.toThrow('must not set the field(s): spec.template.spec.nodeSelector');
});

findingTest('floating-image-tag', 'a push to the tag and another apply deploy nothing', async (scenario) => {
  const image = `${REGISTRY.host}/${scenario.namespace}/fn:latest`;
  const imagePullSecrets = [kplus.Secret.fromSecretName(scenario.chart, 'pull', 'registry-pull')];
  new ContainerFunction(scenario.chart, 'fn', { image, imagePullSecrets });
  const firstDigest = await pushImage(WITNESS_IMAGE, image);
  await scenario.deploy();

  await pushImage(WEB_SERVER_IMAGE, image);
  expect(await scenario.apply()).toEqual({ 'service/fn': 'unchanged' });
  const digests = (await scenario.list('revisions')).map(({ status }) => status.containerStatuses[0].imageDigest);
  expect(digests).toEqual([image.replace(':latest', `@${firstDigest}`)]);
});

findingTest('env-forward-reference', 'the text arrives unexpanded', async (scenario) => {
  const fn = scenario.addWitness('fn', { env: { TOO_EARLY: '$(HOST)', HOST: 'db', IN_TIME: '$(HOST)' } });
  await scenario.deploy();

  expect(await envOf(fn)).toMatchObject({ TOO_EARLY: '$(HOST)', IN_TIME: 'db' });
});

findingTest('missing-key', 'Kubernetes does not start the container', async (scenario) => {
  const settings = new kplus.ConfigMap(scenario.chart, 'settings', { data: { mode: 'fast' } });
  scenario.addWitness('fn', { envVariables: { MODE: kplus.EnvValue.fromConfigMap(settings, 'node') } });
  await scenario.apply();

  await eventually(async () => {
    const [{ status }] = await scenario.podsOf('fn');
    expect(status.containerStatuses.map(({ state }) => state.waiting?.message)).toContainEqual(
      expect.stringContaining("couldn't find key node"),
    );
  });
});

findingTest(
  'namespace-assumed',
  'the URL leads nowhere once the chart is applied in another namespace',
  async (scenario) => {
    const chart = new Chart(new App(), 'test');
    const caller = scenario.addWitness('caller', { namespace: scenario.namespace }, chart);
    caller.connectTo(scenario.addWitness('callee', {}, chart));
    scenario.chart = chart;
    await scenario.deploy();

    expect(await envOf(caller)).toMatchObject({ CALLEE_URL: 'http://callee.default.svc.cluster.local' });
    expect(await request(`${caller.url}/call/CALLEE_URL`)).toMatchObject({
      status: 502,
      body: expect.stringContaining('lookup'),
    });
  },
);

findingTest('domain-claim', 'the DomainMapping stays unready', async (scenario) => {
  const host = `${scenario.namespace}.example.com`;
  scenario.addWitness('fn', { domains: [{ host }] });
  await scenario.deploy();

  await scenario.until(`domainmapping/${host}`, { status: 'False' }, 'DomainClaimed');
  expect(await requestPublicly(host, '/env')).toMatchObject({ status: 404 });
});

findingTest('metadata-ignored', 'visibility as an annotation leaves the function public', async (scenario) => {
  scenario.addWitness('fn', { annotations: { 'networking.knative.dev/visibility': 'cluster-local' } });
  await scenario.deploy();

  const host = `fn.${scenario.namespace}.apps.example.com`;
  await eventually(async () => expect(await requestPublicly(host, '/env')).toMatchObject({ status: 200 }));
});
