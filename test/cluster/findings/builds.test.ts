import * as fs from 'node:fs';
import * as path from 'node:path';
import { ApiObject, Chart } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import {
  BuildStrategy,
  Functions,
  GitSource,
  ImageBuild,
  KnativeFunction,
  NodeFunction,
  NodeFunctionProps,
} from '../../../src';
import { eventually } from '../harness/commands';
import { kubectl, kubectlWith } from '../harness/kubectl';
import { GIT_SERVER, REGISTRY, SHOP_FUNCTIONS, WITNESS_IMAGE } from '../harness/layout';
import { findingTest } from '../support/finding-test';
import { pushImage } from '../support/registry';
import { greeter, Repository } from '../support/repository';
import { ask, request } from '../support/requests';
import { Scenario } from '../support/scenario';

function buildFindingTest(
  id: string,
  claim: string,
  body: (scenario: Scenario, repository: Repository) => Promise<unknown>,
) {
  findingTest(id, claim, async (scenario) => body(scenario, await Repository.create(scenario.namespace)), 'baseline');
}

buildFindingTest(
  'no-health-endpoint',
  'Quarkus serves no health path, and the probes open a connection',
  async (scenario, repository) => {
    const dir = path.join(repository.dir, 'billing');
    fs.cpSync(path.join(SHOP_FUNCTIONS, 'billing'), dir, { recursive: true });
    fs.appendFileSync(
      path.join(dir, 'src/main/resources/application.properties'),
      'quarkus.smallrye-health.enabled=false\n',
    );
    await repository.commit();
    const fn = repository.addFunction(scenario.chart, 'billing', 'tekton', { strategy: BuildStrategy.S2I });
    await scenario.buildAndDeploy();

    expect(await request(`${fn.url}/health/readiness`)).toMatchObject({ status: 404 });
  },
);

buildFindingTest('floating-revision', 'a later commit to the branch is not built', async (scenario, repository) => {
  const source = GitSource.fromUrl(`https://${GIT_SERVER.host}/${scenario.namespace}.git`, {
    revision: 'main',
    contextDir: 'fn',
  });
  repository.write('fn', greeter('first'));
  await repository.commit();
  const fn = repository.addFunction(scenario.chart, 'fn', 'tekton', { source });
  await scenario.buildAndDeploy();

  repository.write('fn', greeter('second'));
  await repository.commit();
  const later = scenario.newChart();
  repository.addFunction(later, 'fn', 'tekton', { source });
  expect(Object.values(await scenario.apply(later))).not.toContain('created');
  expect(await ask(fn)).toBe('first');
});

buildFindingTest('uncommitted-changes', 'the image lacks them', async (scenario, repository) => {
  repository.write('fn', greeter('committed'));
  await repository.commit();
  repository.write('fn', greeter('changed'));
  // This one also shows that Knative finds a pushed image by itself.
  const fn = repository.addFunction(scenario.chart, 'fn', 'tekton', { fastRollout: false });
  await scenario.buildAndDeploy();

  expect(await ask(fn)).toBe('committed');
});

buildFindingTest(
  'build-strategy-order',
  'a run that comes before its strategy fails for good, and a retry starts the build',
  async (scenario, repository) => {
    repository.write('first', greeter('hello'));
    repository.write('second', greeter('hello'));
    await repository.commit();
    const owner = new Chart(scenario.chart.node.root, 'zzz', { namespace: scenario.namespace });
    repository.addFunction(owner, 'first', 'shipwright');
    repository.addFunction(scenario.chart, 'second', 'shipwright', { fastRollout: false });

    await kubectlWith(scenario.chart.toJson(), 'apply');
    const [run] = await scenario.namesOf('buildruns');
    await scenario.until(
      `buildrun/${run}`,
      { status: 'False', message: expect.stringContaining('does not exist') },
      'Succeeded',
    );
    // Shipwright does not look at a run again once it has this.
    expect((await scenario.get(`buildrun/${run}`)).status.completionTime).toBeDefined();

    await kubectlWith(owner.toJson(), 'apply');
    await scenario.retryRunsThatMissedTheirStrategy();
    await scenario.until(`buildrun/${run}`, { reason: 'Running' }, 'Succeeded');
  },
);

/** Applies the Service alone, with another image under its tag in place of the build's. */
async function applyWithPushedImage(scenario: Scenario, fn: KnativeFunction): Promise<void> {
  await pushImage(WITNESS_IMAGE, fn.image);
  await kubectlWith([ApiObject.of(fn).toJson()], 'apply');
}

function builtFunction({ chart, namespace }: Scenario, props: NodeFunctionProps): KnativeFunction {
  const source = GitSource.fromUrl(`https://${GIT_SERVER.host}/shop.git`, { revision: 'a'.repeat(40) });
  const imageBuild = ImageBuild.tekton({
    source,
    pushSecret: kplus.Secret.fromSecretName(chart, 'push', 'registry-push'),
  });
  return new NodeFunction(chart, 'fn', { registry: `${REGISTRY.host}/${namespace}`, imageBuild, ...props });
}

findingTest('pull-secret-missing', 'Knative cannot look up the pushed image', async (scenario) => {
  await applyWithPushedImage(scenario, builtFunction(scenario, {}));

  await scenario.until('revision/fn-00001', { reason: 'ContainerMissing', message: expect.stringContaining('401') });
});

findingTest('reused-image-tag', 'the Revision takes the image that the tag had before', async (scenario) => {
  const imagePullSecrets = [kplus.Secret.fromSecretName(scenario.chart, 'pull', 'registry-pull')];
  await applyWithPushedImage(scenario, builtFunction(scenario, { imageTag: 'v1', imagePullSecrets }));

  await scenario.until('revision/fn-00001', { status: 'True' }, 'ContainerHealthy');
});

buildFindingTest('loopback-registry', 'the build cannot reach it', async (scenario, repository) => {
  repository.write('fn', greeter('hello'));
  await repository.commit();
  const cloneSecret = kplus.Secret.fromSecretName(scenario.chart, 'clone', 'git-login');
  const props = { registry: 'localhost:5001', imageBuild: ImageBuild.tekton({ cloneSecret }) };
  Functions.fromProject(scenario.chart, 'fn', path.join(repository.dir, 'fn'), props);
  await kubectlWith(
    scenario.chart.toJson().filter(({ kind }) => kind === 'PipelineRun'),
    'apply',
  );

  const pod = await eventually(async () => {
    const [failed] = (await scenario.list('pods')).filter(({ status }) => status.phase === 'Failed');
    return failed.metadata.name;
  }, 600);
  expect(await kubectl('logs', `--namespace=${scenario.namespace}`, pod, '--container=step-build')).toMatch(
    /5001.*connection refused/,
  );
});
