// The commands of the guide "It is not ready" show the messages that its tables start from.
import * as kplus from 'cdk8s-plus-28';
import { eventually, run } from './harness/commands';
import { commandsUnder } from './support/manual';
import { greeter, Repository } from './support/repository';
import { clusterTest, Scenario } from './support/scenario';

function followGuide(heading: string, { namespace }: Scenario): Promise<string> {
  const commands = commandsUnder('guides/not-ready.md', heading).replaceAll('-n shop', `-n ${namespace}`);
  // A container that has not started has no log, and kubectl then fails.
  return run('bash', ['-c', `exec 2>&1\n${commands}true`]);
}

clusterTest('the first commands name a Secret that is missing', async (scenario) => {
  const secret = kplus.Secret.fromSecretName(scenario.chart, 'database', 'database');
  scenario.addWitness('orders', { name: 'orders', envFromSecrets: [secret] });
  await scenario.apply();

  await eventually(async () => {
    const output = await followGuide('It is not ready', scenario);
    expect(output).toMatch(/^revision\.serving\.knative\.dev\/orders-00001 /m);
    expect(output).toContain('secret "database" not found');
    expect(output).toContain('container "user-container" in pod');
  });
});

clusterTest(
  'those for a build show why its clone has failed',
  async (scenario) => {
    const repository = await Repository.create(scenario.namespace);
    repository.write('orders', greeter('hello'));
    await repository.commit();
    repository.addFunction(scenario.chart, 'orders', 'tekton', { cloneSecret: undefined, fastRollout: false });
    await scenario.apply();

    await eventually(async () => {
      const output = await followGuide('The build fails', scenario);
      expect(output).toMatch(/^pipelinerun\.tekton\.dev\/orders\S* +False /m);
      expect(output).toContain('could not read Username');
    });
  },
  'baseline',
);
