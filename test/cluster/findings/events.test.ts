import { ApiObject, App, Chart } from 'cdk8s';
import { Broker, BrokerClass, Channel, Filter } from '../../../src';
import { writeProject } from '../../support';
import { eventually } from '../harness/commands';
import { kubectlWith } from '../harness/kubectl';
import { findingTest } from '../support/finding-test';
import { eventsAt, post, send, typesAt } from '../support/requests';
import { Scenario } from '../support/scenario';

/** The channel-based broker drops an event that has passed through it this often. */
const MAX_HOPS = 255;

function addBroker({ chart }: Scenario): Broker {
  return new Broker(chart, 'events', { delivery: { retries: 0 } });
}

/** One instance, which sees every delivery. */
function addReplier(scenario: Scenario, id: string, replyType: string) {
  return scenario.addWitness(id, {
    env: { REPLY_TYPE: replyType },
    replyTypes: [replyType],
    scaling: { min: 1, max: 1 },
  });
}

findingTest('event-loop', 'one event goes round until the broker stops it', async (scenario) => {
  const events = addBroker(scenario);
  const [left, right] = [addReplier(scenario, 'left', 'pong'), addReplier(scenario, 'right', 'ping')];
  left.subscribe(events, { filter: Filter.eventType('ping') });
  right.subscribe(events, { filter: Filter.eventType('pong') });
  await scenario.deploy();

  await post(events, { type: 'ping' });
  expect([...(await eventsAt(left)), ...(await eventsAt(right))]).toHaveLength(MAX_HOPS);
});

findingTest('unfiltered-reply', 'each reply calls the function again', async (scenario) => {
  const events = addBroker(scenario);
  const fn = addReplier(scenario, 'fn', 'pong');
  fn.subscribe(events);
  await scenario.deploy();

  await post(events, { type: 'ping' });
  expect(await typesAt(fn)).toEqual(['ping', ...Array(MAX_HOPS - 1).fill('pong')]);
});

findingTest('unrouted-event', 'the broker takes the reply and drops it', async (scenario) => {
  const events = addBroker(scenario);
  const [orders, billing] = [addReplier(scenario, 'orders', 'order.acepted'), scenario.addWitness('billing')];
  orders.subscribe(events, { filter: Filter.eventType('order.placed') });
  billing.subscribe(events, { filter: Filter.eventType('order.accepted') });
  await scenario.deploy();

  await send(events, { type: 'order.placed' });
  expect([await typesAt(orders), await typesAt(billing)]).toEqual([['order.placed'], []]);
});

findingTest('impossible-filter', 'the Trigger is ready, and passes nothing', async (scenario) => {
  const events = addBroker(scenario);
  const [fn, tap] = [scenario.addWitness('fn'), scenario.addWitness('tap')];
  fn.subscribe(events, { filter: Filter.cesql("NOT type = 'a'") });
  tap.subscribe(events);
  await scenario.deploy();

  await send(events, { type: 'a' });
  await send(events, { type: 'b' });
  expect([await typesAt(fn), await typesAt(tap)]).toEqual([[], ['a', 'b']]);
});

findingTest('wildcard-filter', 'only a type with a real "*" passes', async (scenario) => {
  const events = addBroker(scenario);
  const fn = scenario.addWitness('fn', { scaling: { max: 1 } });
  fn.subscribe(events, { filter: Filter.eventType('order.*') });
  await scenario.deploy();

  await send(events, { type: 'order.placed' });
  await send(events, { type: 'order.*' });
  expect(await typesAt(fn)).toEqual(['order.*']);
});

findingTest('broker-near-miss', 'no controller takes up the Trigger', async (scenario) => {
  const funcYaml = 'specVersion: 0.36.0\nruntime: rust\ndeploy:\n  subscriptions:\n  - source: event\n';
  const fn = scenario.addWitness('fn', { projectDir: writeProject({ 'func.yaml': funcYaml }) });
  fn.subscribe(addBroker(scenario), { name: 'later' });
  await scenario.apply();

  await scenario.until('trigger/later', { status: 'True' });
  expect((await scenario.get('trigger/fn-event')).status).toBeUndefined();
});

findingTest('unsubscribed-channel', 'the channel takes an event, and keeps it for nobody', async (scenario) => {
  const updates = new Channel(scenario.chart, 'updates');
  scenario.addWitness('sender').sendTo(updates);
  await scenario.apply();
  await eventually(() => send(updates, { type: 'early' }));

  const later = scenario.newChart();
  const subscriber = scenario.addWitness('subscriber', { scaling: { min: 1, max: 1 } }, later);
  new Channel(later, 'updates').subscribe(subscriber);
  await scenario.deploy(later);
  await send(updates, { type: 'late' });
  expect(await typesAt(subscriber)).toEqual(['late']);
});

findingTest('duplicate-delivery', 'the function gets the event twice', async (scenario) => {
  const events = addBroker(scenario);
  const fn = scenario.addWitness('fn', { scaling: { max: 1 } });
  fn.subscribe(events, { filter: Filter.eventType('order.placed') });
  fn.subscribe(events, { filter: Filter.prefix({ type: 'order.' }) });
  await scenario.deploy();

  await send(events, { type: 'order.placed' });
  expect(await typesAt(fn)).toEqual(['order.placed', 'order.placed']);
});

findingTest(
  'unknown-broker-class',
  'no controller serves the broker, and its class cannot be corrected',
  async (scenario) => {
    new Broker(scenario.chart, 'misspelt', { brokerClass: BrokerClass.custom('MTChannelBasedBroke') });
    new Broker(scenario.chart, 'later', { brokerClass: BrokerClass.CHANNEL_BASED });
    await scenario.apply();

    await scenario.until('broker/later', { status: 'True' });
    expect((await scenario.get('broker/misspelt')).status).toBeUndefined();
    const corrected = scenario.newChart();
    new Broker(corrected, 'misspelt', { brokerClass: BrokerClass.CHANNEL_BASED });
    await expect(scenario.apply(corrected)).rejects.toThrow('Immutable');
  },
);

findingTest('sink-unknown', 'the first Revision lacks K_SINK, and a later one has it', async (scenario) => {
  scenario.chart = new Chart(new App(), 'test');
  const fn = scenario.addWitness('fn');
  fn.publishTo(addBroker(scenario));
  // Otherwise the binding could be quicker than a busy Serving.
  await kubectlWith([ApiObject.of(fn).toJson()], 'apply', `--namespace=${scenario.namespace}`);
  await eventually(() => scenario.get('revision/fn-00001'));
  await scenario.deploy();

  await eventually(async () => {
    const revisions = await scenario.list('revisions');
    const haveSink = revisions.map(({ spec }) => spec.containers[0].env.some(({ name }) => name === 'K_SINK'));
    expect(haveSink).toEqual([false, true]);
  });
});
