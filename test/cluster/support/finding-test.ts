import { Repository } from './repository';
import { inScenario, PodSecurity, Scenario } from './scenario';
import { Findings } from '../../../src';

/**
 * Shows that a finding or notice is true. The body makes the mistake in the scenario's chart, and checks what the
 * cluster does with it.
 *
 * @param ids several, where they share a slow build
 */
export function findingTest(
  ids: string | string[],
  claim: string,
  body: (scenario: Scenario) => Promise<unknown>,
  podSecurity?: PodSecurity,
): void {
  const expected = [ids].flat();
  test.concurrent(`${expected.join(', ')}: ${claim}`, () =>
    inScenario(async (scenario) => {
      await body(scenario);
      const { all, notices } = Findings.of(scenario.chart);
      expect([...all, ...notices].map(({ id }) => id)).toEqual(expect.arrayContaining(expected));
    }, podSecurity),
  );
}

/** The same with a new repository, in a namespace that admits builds. */
export function buildFindingTest(
  ids: string | string[],
  claim: string,
  body: (scenario: Scenario, repository: Repository) => Promise<unknown>,
): void {
  findingTest(ids, claim, async (scenario) => body(scenario, await Repository.create(scenario.namespace)), 'baseline');
}
