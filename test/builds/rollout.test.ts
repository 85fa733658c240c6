import { Chart } from 'cdk8s';
import { built, source } from './support';
import { ImageBuild, KnativeCluster } from '../../src';
import { manifestOf, manifestsOf, shopChart } from '../support';

const fast = (options = {}) => ImageBuild.tekton({ source, fastRollout: true, ...options });
const podOf = (scope) => manifestOf(scope, 'Job').spec.template.spec;

test('a build has no Job and no rights unless asked', () => {
  const kinds = manifestsOf(built(ImageBuild.tekton({ source }))).map(({ kind }) => kind);
  expect(kinds).toEqual(['Service', 'PipelineRun']);
});

test.each([
  ['tekton', 'PipelineRun', 'tekton.dev', 'pipelineruns'],
  ['shipwright', 'BuildRun', 'shipwright.io', 'buildruns'],
])("with %s, the Job's own account may read the one run and replace Revisions", (backEnd, kind, group, resource) => {
  const orders = built(ImageBuild[backEnd]({ source, fastRollout: true }));
  expect(manifestOf(orders, 'Role').rules).toEqual([
    {
      apiGroups: [group],
      resources: [resource],
      resourceNames: [manifestOf(orders, kind).metadata.name],
      verbs: ['get'],
    },
    { apiGroups: ['serving.knative.dev'], resources: ['revisions'], verbs: ['list', 'delete'] },
  ]);
  expect(manifestOf(orders, 'RoleBinding').subjects).toEqual([
    { kind: 'ServiceAccount', name: 'orders-rollout', namespace: 'shop' },
  ]);
  expect(podOf(orders).serviceAccountName).toBe('orders-rollout');
  expect(JSON.stringify(manifestOf(orders, kind))).not.toContain('orders-rollout');
});

test('asking for it rebuilds nothing', () => {
  expect(built(fast()).image).toBe(built(ImageBuild.tekton({ source })).image);
});

test('each change to its pod gives the Job a new name, which fits a label', () => {
  const names = [{}, { rebuild: '2' }, { rolloutImage: 'mirror.example.com/node:22' }].map(
    (options) => manifestOf(built(fast(options), { name: 'a'.repeat(63) }), 'Job').metadata.name,
  );
  expect(new Set(names).size).toBe(3);
  expect(names.map((name) => name.length)).toEqual([63, 63, 63]);
});

test("it is in the run's wave, since Argo CD would wait for it in an earlier one for good", () => {
  const orders = built(fast({ syncWaves: true }));
  expect(manifestOf(orders, 'Job').metadata.annotations['argocd.argoproj.io/sync-wave']).toBe('1');
});

test('on OpenShift, the cluster chooses its user', () => {
  const scope = shopChart();
  KnativeCluster.configure(scope, { openShift: true });
  expect(podOf(built(fast(), { scope })).containers[0].securityContext.runAsUser).toBeUndefined();
  expect(podOf(built(fast())).containers[0].securityContext.runAsUser).toBe(1000);
});

test("it goes into the build's chart, but not into another namespace", () => {
  const scope = shopChart();
  const builds = new Chart(scope.node.root, 'builds');
  built(fast({ chart: builds }), { scope });
  expect(manifestOf(builds, 'Job').metadata.namespace).toBe('shop');

  const elsewhere = new Chart(scope.node.root, 'elsewhere', { namespace: 'ci' });
  expect(() => built(fast({ chart: elsewhere }), { scope, id: 'billing' })).toThrow(
    'shop/billing: imageBuild.fastRollout: the build runs in the namespace "ci"',
  );
});
