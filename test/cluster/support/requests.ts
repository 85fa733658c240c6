import { once } from 'node:events';
import * as http from 'node:http';
import * as http2 from 'node:http2';
import { buffer, text } from 'node:stream/consumers';
import { Broker, KnativeFunction } from '../../../src';
import { eventually } from '../harness/commands';

const PUBLIC_INGRESS = 'http://public.ingress.svc.cluster.local';
/** Where Knative's proxy takes HTTP/2. The cluster's stand-in for the ingress does not speak it. */
const PROXY_H2C_PORT = 8013;

export interface Answer {
  readonly status: number;
  readonly body: string;
}

export async function request(url: string, options: http.RequestOptions = {}, body?: object): Promise<Answer> {
  const sent = http.request(url, { agent: false, ...options }).end(body && JSON.stringify(body));
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, body: await text(response) };
}

/** A request from outside the cluster. */
export function requestPublicly(host: string, path: string, body?: object): Promise<Answer> {
  const headers = { host, 'content-type': 'application/json' };
  return request(PUBLIC_INGRESS + path, { method: body ? 'POST' : 'GET', headers }, body);
}

/** A request in HTTP/2 without TLS, as an ingress sends it to the pod of a function. */
export async function requestByH2c(pod: any, headers: http2.OutgoingHttpHeaders, body?: Buffer) {
  const session = http2.connect(`http://${pod.status.podIP}:${PROXY_H2C_PORT}`);
  try {
    const stream = session.request(headers).end(body);
    const [response] = await once(stream, 'response');
    return { status: response[':status'], bytes: [...(await buffer(stream))] };
  } finally {
    session.close();
  }
}

/** The body of a function's answer. Its name may take a moment to resolve after it is ready. */
export function ask(fn: Pick<KnativeFunction, 'url'>, path = '/'): Promise<string> {
  return eventually(async () => {
    const { status, body } = await request(fn.url + path);
    expect({ status, body }).toMatchObject({ status: 200 });
    return body;
  }, 60);
}

export async function envOf(witness: Pick<KnativeFunction, 'url'>): Promise<Record<string, string>> {
  return JSON.parse(await ask(witness, '/env'));
}

export async function eventsAt(witness: KnativeFunction): Promise<{ path: string; id: string; type: string }[]> {
  return JSON.parse(await ask(witness, '/events'));
}

export async function typesAt(witness: KnativeFunction): Promise<string[]> {
  return (await eventsAt(witness)).map(({ type }) => type);
}

/** Posts an event. The in-memory channel answers once every subscriber, and every reply's subscriber, has it. */
export function post(
  target: Pick<Broker, 'url'>,
  attributes: Record<string, string>,
  data: object = {},
): Promise<Answer> {
  const event = { specversion: '1.0', id: crypto.randomUUID(), source: '/test', ...attributes, data };
  const options = { method: 'POST', headers: { 'content-type': 'application/cloudevents+json' } };
  return request(target.url, options, event);
}

/** Posts an event whose deliveries must all succeed. */
export async function send(...event: Parameters<typeof post>): Promise<void> {
  expect(await post(...event)).toMatchObject({ status: 202 });
}
