import * as fs from 'node:fs';
import * as path from 'node:path';
import { Chart } from 'cdk8s';
import { Broker, BuildStrategy, Filter, GitSource } from '../../../src';
import { kubectlWith } from '../harness/kubectl';
import { SHOP_FUNCTIONS } from '../harness/layout';
import { buildFindingTest } from '../support/finding-test';
import { greeter } from '../support/repository';
import { ask, post, request } from '../support/requests';

const SECOND_METHOD = `package functions;

public class Refunds {
    @io.quarkus.funqy.Funq
    public String refund() {
        return "refunded";
    }
}
`;

buildFindingTest(
  ['no-health-endpoint', 'unhandled-event'],
  'Quarkus serves no health path, and Funqy answers 404 to a type that has no method',
  async (scenario, repository) => {
    fs.cpSync(path.join(SHOP_FUNCTIONS, 'billing'), path.join(repository.dir, 'billing'), { recursive: true });
    repository.write('billing/src/main', {
      'resources/application.properties': 'quarkus.smallrye-health.enabled=false\nshop.vat-percent=20\n',
      'java/functions/Refunds.java': SECOND_METHOD,
    });
    await repository.commit();
    const fn = repository.addFunction(scenario.chart, 'billing', 'tekton', { strategy: BuildStrategy.S2I });
    fn.subscribe(new Broker(scenario.chart, 'events'), { filter: Filter.eventType('order.returned') });
    await scenario.buildAndDeploy();

    expect(await request(`${fn.url}/health/readiness`)).toMatchObject({ status: 404 });
    expect(await post(fn, { type: 'order.returned' })).toMatchObject({ status: 404 });
    expect(await post(fn, { type: 'refund' })).toMatchObject({ status: 200 });
  },
);

buildFindingTest('floating-revision', 'a later commit to the branch is not built', async (scenario, repository) => {
  const source = GitSource.fromUrl(repository.url, { revision: 'main', contextDir: 'fn' });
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

buildFindingTest('wrong-source-folder', 'the build succeeds with the wrong code', async (scenario, repository) => {
  repository.write('fn', greeter('own'));
  repository.write('neighbour', greeter('other'));
  const source = GitSource.fromUrl(repository.url, { revision: await repository.commit(), contextDir: 'neighbour' });
  const fn = repository.addFunction(scenario.chart, 'fn', 'tekton', { source });
  await scenario.buildAndDeploy();

  expect(await ask(fn)).toBe('other');
});

buildFindingTest('shared-code-unreachable', "npm refuses pnpm's form of a version", async (scenario, repository) => {
  const files = greeter('hello');
  const manifest = { ...JSON.parse(files['package.json']), dependencies: { money: 'workspace:*' } };
  repository.write('fn', { ...files, 'package.json': JSON.stringify(manifest) });
  repository.write('money', { 'package.json': '{ "name": "money", "version": "1.0.0" }' });
  repository.write('', { 'package.json': '{ "workspaces": ["fn", "money"] }' });
  await repository.commit();
  repository.addFunction(scenario.chart, 'fn', 'tekton', { fastRollout: false });
  await scenario.apply();

  expect(await scenario.logOfFailedBuild()).toContain('Unsupported URL Type "workspace:"');
});
