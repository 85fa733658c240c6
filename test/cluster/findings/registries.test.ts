import * as path from 'node:path';
import { ApiObject } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import { Functions, GitSource, ImageBuild, KnativeFunction, NodeFunction, NodeFunctionProps } from '../../../src';
import { kubectlWith } from '../harness/kubectl';
import { GIT_SERVER, PLAIN_REGISTRY_PORT, REGISTRY, WITNESS_IMAGE } from '../harness/layout';
import { buildFindingTest, findingTest } from '../support/finding-test';
import { pushImage } from '../support/registry';
import { greeter, Repository } from '../support/repository';
import { request } from '../support/requests';
import { Scenario } from '../support/scenario';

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

/** Applies the run of a function that is built for this registry, and not yet its Service. */
async function startBuildFor(registry: string, { chart }: Scenario, repository: Repository, options = {}) {
  repository.write('fn', greeter('hello'));
  await repository.commit();
  const cloneSecret = kplus.Secret.fromSecretName(chart, 'clone', 'git-login');
  const imageBuild = ImageBuild.tekton({ cloneSecret, ...options });
  const fn = Functions.fromProject(chart, 'fn', path.join(repository.dir, 'fn'), { registry, imageBuild });
  const runs = chart.toJson().filter(({ kind }) => kind === 'PipelineRun');
  await kubectlWith(runs, 'apply');
  return fn;
}

buildFindingTest('loopback-registry', 'the build cannot reach it', async (scenario, repository) => {
  await startBuildFor('localhost:5001', scenario, repository);

  expect(await scenario.logOfFailedBuild()).toMatch(/5001.*connection refused/);
});

buildFindingTest('insecure-registry', 'the build pushes, and Knative refuses to look', async (scenario, repository) => {
  const host = `${REGISTRY.host}:${PLAIN_REGISTRY_PORT}`;
  const fn = await startBuildFor(`${host}/${scenario.namespace}`, scenario, repository, { insecureRegistry: true });
  await scenario.untilBuilt();
  const { tags } = JSON.parse((await request(`http://${host}/v2/${scenario.namespace}/fn/tags/list`)).body);
  expect(tags).toEqual([fn.image.split(':').at(-1)]);

  await scenario.apply();
  const message = expect.stringContaining('server gave HTTP response to HTTPS client');
  await scenario.until('revision/fn-00001', { reason: 'ContainerMissing', message });
});
