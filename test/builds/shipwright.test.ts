import { ApiObject, App, Chart, Size } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import { Construct } from 'constructs';
import { buildSpecOf, built, COMMIT, GIT_URL, nodeProject, source } from './support';
import { BuildStrategy, GitSource, ImageBuild, ShipwrightBuildOptions } from '../../src';
import { adviceIds, adviceMessages, manifestOf, manifestsOf, shopChart } from '../support';

const secret = (name: string) => kplus.Secret.fromSecretName(shopChart(), name, name);
const shipwright = (options: ShipwrightBuildOptions = {}) => ImageBuild.shipwright({ source, ...options });
const kindsIn = (chart: Chart) =>
  manifestsOf(chart)
    .map(({ kind }) => kind)
    .filter((kind) => kind !== 'Service');

describe('the BuildStrategy', () => {
  test('is one for all runtimes and variables, and comes before every run', () => {
    const chart = shopChart();
    const earlier = new Construct(chart, 'earlier');
    built(shipwright(), { scope: chart, runtime: 'go' });
    const other = { source: GitSource.fromUrl(GIT_URL, { revision: COMMIT }), builderImage: 'example.com/builder' };
    built(shipwright({ env: { A: 'b' }, ...other }), { scope: earlier, runtime: 'python' });
    expect(kindsIn(chart)).toEqual(['BuildStrategy', 'BuildRun', 'BuildRun']);
    const { name } = manifestOf(chart, 'BuildStrategy').metadata;
    expect(manifestsOf(chart, 'BuildRun').map(({ spec }) => spec.build.spec.strategy)).toEqual(
      Array(2).fill({ kind: 'BuildStrategy', name }),
    );
  });

  test("has the function's other objects between it and the run, so that Shipwright learns of it in time", () => {
    const kindsWith = (options) => manifestsOf(built(shipwright(options))).map(({ kind }) => kind);
    const rollout = ['ServiceAccount', 'Role', 'RoleBinding', 'Job'];
    expect(kindsWith({})).toEqual(['BuildStrategy', 'Service', 'BuildRun']);
    expect(kindsWith({ fastRollout: true })).toEqual(['BuildStrategy', 'Service', ...rollout, 'BuildRun']);
  });

  test('lets an app put the Service after the run', () => {
    const orders = built(shipwright());
    ApiObject.of(orders).addDependency(orders.node.findChild('Build'));
    const kinds = manifestsOf(orders).map(({ kind }) => kind);
    expect(kinds).toEqual(['BuildStrategy', 'BuildRun', 'Service']);
  });

  test('is another for other steps or another namespace, and is in every app that shares the ImageBuild', () => {
    const scope = shopChart();
    const shared = shipwright();
    built(shared, { scope, id: 'a' });
    built(shared, { scope, id: 'b', namespace: 'other' });
    built(shipwright({ strategy: BuildStrategy.S2I }), { scope, id: 'c' });
    built(shipwright({ resources: { memory: { limit: Size.gibibytes(4) } } }), { scope, id: 'd' });
    expect(
      manifestsOf(scope, 'BuildStrategy')
        .map(({ metadata }) => metadata.namespace)
        .sort(),
    ).toEqual(['other', 'shop', 'shop', 'shop']);
    expect(kindsIn(Chart.of(built(shared)))).toEqual(['BuildStrategy', 'BuildRun']);
  });

  test.each([
    ['payments', []],
    ['billing', ['build-strategy-order']],
  ])('in the chart orders serves the chart %s, with the findings %j', (id, findings) => {
    const app = new App();
    const [first, second] = ['orders', id].map((name) =>
      Chart.of(built(shipwright(), { id: name, scope: new Chart(app, name, { namespace: 'shop' }) })),
    );
    expect([kindsIn(first), kindsIn(second)]).toEqual([['BuildStrategy', 'BuildRun'], ['BuildRun']]);
    expect(adviceIds(app)).toEqual(findings);
  });

  test('needs no finding where its chart is applied first', () => {
    const app = new App();
    const [first, second] = ['orders', 'billing'].map((id) =>
      Chart.of(built(shipwright(), { id, scope: new Chart(app, id, { namespace: 'shop' }) })),
    );
    second.addDependency(first);
    expect(adviceIds(app)).toEqual([]);
  });

  test("can have a chart of its own, and stays in its run's namespace", () => {
    const scope = shopChart();
    const [strategyChart, chart] = ['strategies', 'builds'].map((id) => new Chart(App.of(scope), id));
    built(shipwright({ strategyChart, chart }), { scope });
    expect([strategyChart, chart, scope].map(kindsIn)).toEqual([['BuildStrategy'], ['BuildRun'], []]);
    expect(manifestOf(strategyChart, 'BuildStrategy').metadata.namespace).toBe('shop');
    expect(adviceIds(App.of(scope))).toEqual([]);
  });

  test('cannot be in two charts, or in a namespace that its run may not be in', () => {
    const scope = Chart.of(built(shipwright()));
    const strategyChart = new Chart(App.of(scope), 'strategies', { namespace: 'shop' });
    expect(() => built(shipwright({ strategyChart }), { scope, id: 'other' })).toThrow(
      'another build has put the same BuildStrategy into shop',
    );
    expect(() => built(shipwright({ strategyChart }), { scope: new Chart(App.of(scope), 'bare') })).toThrow(
      'both must be in one',
    );
  });
});

test('the BuildRun has the Secrets, the account and the insecure registry', () => {
  const serviceAccount = kplus.ServiceAccount.fromServiceAccountName(shopChart(), 'account', 'builder');
  const fn = built(
    shipwright({ cloneSecret: secret('git'), pushSecret: secret('registry'), serviceAccount, insecureRegistry: true }),
  );
  expect(manifestOf(fn, 'BuildRun').spec).toMatchObject({
    serviceAccount: 'builder',
    build: { spec: { source: { git: { cloneSecret: 'git' } }, output: { pushSecret: 'registry', insecure: true } } },
  });
});

test.each([
  ['me@example.com:a.git', COMMIT, 'only if it starts with "git@" or "ssh://"'],
  [GIT_URL, 'refs/heads/main', 'Shipwright cannot clone "refs/heads/main"'],
])('refuses %s at %s, which Shipwright cannot clone', (url, revision, message) => {
  expect(() => built(shipwright({ source: GitSource.fromUrl(url, { revision }), cloneSecret: secret('git') }))).toThrow(
    message,
  );
});

describe('an existing strategy', () => {
  const existingStrategy = { name: 'buildpacks-v3' };

  test('is named, and gets the variables as env', () => {
    const fn = built(
      shipwright({
        existingStrategy: { ...existingStrategy, clusterScoped: true, params: { a: '$b' } },
        env: { C: '$d' },
      }),
      { runtime: 'typescript' },
    );
    expect(kindsIn(Chart.of(fn))).toEqual(['BuildRun']);
    expect(buildSpecOf(fn)).toMatchObject({
      strategy: { kind: 'ClusterBuildStrategy', name: 'buildpacks-v3' },
      paramValues: [{ name: 'a', value: '$$b' }],
      env: [
        { name: 'BP_NODE_RUN_SCRIPTS', value: 'build' },
        { name: 'C', value: '$$d' },
      ],
    });
    expect(adviceIds(fn)).toEqual([]);
  });

  test.each(['go', 'python', 'quarkus'] as const)('is a notice for %s', (runtime) => {
    expect(adviceMessages(built(shipwright({ existingStrategy }), { runtime }), 'stock-build-strategy')).toEqual([
      expect.stringContaining(`cannot build a ${runtime} function`),
    ]);
  });

  test('is a notice for a value that the samples cut, and a finding for a builder image in the file', () => {
    const fn = built(shipwright({ existingStrategy, env: { A: 'b c' } }), {
      projectDir: nodeProject('build: { builderImages: { pack: example.com/pack } }'),
    });
    expect(adviceIds(fn)).toEqual(['build-setting-ignored', 'stock-build-strategy']);
  });

  test('contradicts options for the steps', () => {
    expect(() => built(shipwright({ existingStrategy, builderImage: 'example.com/builder' }))).toThrow(
      'imageBuild.builderImage: this shapes the strategy',
    );
  });
});
