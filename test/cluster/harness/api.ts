// Reads objects without kubectl: tests poll, and a process for each look would take the node's processors.
import { once } from 'node:events';
import * as fs from 'node:fs';
import * as https from 'node:https';
import { json } from 'node:stream/consumers';
import { CA_FILE, KUBECONFIG } from './layout';

const RESOURCES_BY_API = {
  'api/v1': ['configmaps', 'pods', 'serviceaccounts'],
  'apis/apps/v1': ['deployments'],
  'apis/batch/v1': ['jobs'],
  'apis/coordination.k8s.io/v1': ['leases'],
  'apis/serving.knative.dev/v1': ['services', 'revisions'],
  'apis/serving.knative.dev/v1beta1': ['domainmappings'],
  'apis/eventing.knative.dev/v1': ['brokers', 'triggers'],
  'apis/sources.knative.dev/v1': ['sinkbindings', 'pingsources', 'apiserversources'],
  'apis/messaging.knative.dev/v1': ['channels', 'inmemorychannels', 'subscriptions'],
  'apis/flows.knative.dev/v1': ['sequences', 'parallels'],
  'apis/tekton.dev/v1': ['pipelineruns', 'taskruns'],
  'apis/shipwright.io/v1beta1': ['buildruns'],
};

/** @param resources plural names, with commas between. `services` are Knative's. */
export async function list(namespace: string, resources: string, labelSelector = ''): Promise<any[]> {
  const query = new URLSearchParams({ labelSelector });
  const lists = await Promise.all(
    resources.split(',').map((resource) => read(`${pathOf(namespace, resource)}?${query}`)),
  );
  // The items of Kubernetes' own lists do not say their kind.
  return lists.flatMap(({ kind, items }) => items.map((item) => ({ kind: kind.replace(/List$/, ''), ...item })));
}

/** @param object such as `service/orders` */
export function get(namespace: string, object: string): Promise<any> {
  const [kind, name] = object.split('/');
  return read(`${pathOf(namespace, `${kind}s`)}/${name}`);
}

export async function read(path: string): Promise<any> {
  const { clusters, users } = JSON.parse(fs.readFileSync(KUBECONFIG, 'utf8'));
  const options = { ca: fs.readFileSync(CA_FILE), headers: { authorization: `Bearer ${users[0].user.token}` } };
  const [response] = await once(https.get(`${clusters[0].cluster.server}/${path}`, options), 'response');
  const body: any = await json(response);
  if (response.statusCode !== 200) {
    throw new Error(body.message);
  }
  return body;
}

function pathOf(namespace: string, resource: string): string {
  const api = Object.entries(RESOURCES_BY_API).find(([, resources]) => resources.includes(resource))?.[0];
  if (!api) {
    throw new Error(`Add ${resource} to RESOURCES_BY_API in ${__filename}.`);
  }
  return `${api}/namespaces/${namespace}/${resource}`;
}
