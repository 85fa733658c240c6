import * as fc from 'fast-check';
import { ask, eventsAt, send } from './support/requests';
import { clusterTest } from './support/scenario';
import { Broker, Destination, EventGraph, Filter, Trigger } from '../../src';

const SEED = 20;
const FILTER_COUNT = 100;
const EVENT_COUNT = 60;
/** The time that Knative takes to add a Trigger grows with those that the broker has. */
const BROKER_COUNT = 10;

const TYPES = ['order.placed', 'order.paid', 'stock.low', 'commande.créée'];
const TEXTS = ['eu', 'EU', 'e', 'é', 'éu', 'ß', '日本', '😀', 'a_b', '50%', 'true', '7', '-12'];

const text = fc.constantFrom(...TEXTS);
const optionalName = fc.constantFrom('subject', 'region', 'note');

const event = fc.record(
  { type: fc.constantFrom(...TYPES), subject: text, region: text, note: text },
  { requiredKeys: ['type'], noNullPrototype: true },
);

/** CloudEvents SQL with a part from each arbitrary. */
function sql(texts: TemplateStringsArray, ...parts: fc.Arbitrary<unknown>[]): fc.Arbitrary<string> {
  return fc.tuple(...parts).map((values) => String.raw(texts, ...values));
}

const name = fc.oneof(optionalName, fc.constant('type'));
const small = fc.integer({ min: 0, max: 4 });
const term = fc.oneof(
  name,
  sql`${fc.constantFrom('UPPER', 'LOWER', 'TRIM')}(${name})`,
  sql`${fc.constantFrom('LEFT', 'RIGHT')}(${name}, ${small})`,
  sql`SUBSTRING(${name}, ${fc.integer({ min: -3, max: 3 })}, ${small})`,
  sql`CONCAT(LEFT(${name}, 1), RIGHT(${name}, 1))`,
);
const predicate = fc.oneof(
  sql`${term} ${fc.constantFrom('=', '!=')} '${text}'`,
  sql`${term} IN ('${text}', '${text}', '${text}')`,
  sql`LENGTH(${term}) ${fc.constantFrom('=', '<', '>')} ${small}`,
  sql`${term} LIKE '${fc.constantFrom('_', '__', '___', '_u', 'é%', '%ée', 'order.%', '%\\%', 'a\\_b')}'`,
  sql`${name} > ${small}`,
  sql`EXISTS ${optionalName}`,
);
const query = fc.oneof(
  predicate,
  sql`NOT (${predicate})`,
  sql`${predicate} ${fc.constantFrom('AND', 'OR', 'XOR')} ${predicate}`,
);

const comparison = fc.oneof(
  fc.constantFrom(...TYPES).map((type) => Filter.eventType(type)),
  fc.constantFrom('order.', 'commande.cré').map((type) => Filter.prefix({ type })),
  fc
    .tuple(fc.constantFrom(Filter.exact, Filter.prefix, Filter.suffix), optionalName, text)
    .map(([compare, attribute, value]) => compare({ [attribute]: value })),
);
const { filter } = fc.letrec<{ filter: Filter; group: Filter }>((tie) => ({
  filter: fc.oneof({ maxDepth: 2 }, { arbitrary: query.map(Filter.cesql), weight: 2 }, comparison, tie('group')),
  group: fc
    .tuple(
      fc.constantFrom(Filter.allOf, Filter.anyOf, Filter.noneOf),
      fc.array(tie('filter'), { minLength: 1, maxLength: 3 }),
    )
    .map(([combine, filters]) => combine(...filters)),
}));

clusterTest('the broker and route agree on random filters and events', async (scenario) => {
  const witness = scenario.addWitness('witness', { scaling: { min: 1, max: 1 } });
  const brokers = Array.from(
    { length: BROKER_COUNT },
    (_, index) => new Broker(scenario.chart, `events-${index}`, { delivery: { retries: 0 } }),
  );
  fc.sample(filter, { seed: SEED, numRuns: FILTER_COUNT }).forEach((one, index) => {
    const subscriber = Destination.fromUri(`${witness.url}/${index}`);
    new Trigger(scenario.chart, `filter-${index}`, { broker: brokers[index % BROKER_COUNT], subscriber, filter: one });
  });
  await scenario.apply(scenario.chart, '--server-side');
  await scenario.untilReady('services,brokers,triggers', 400);
  await scenario.untilSubscribed();
  await ask(witness, '/events');

  const events = fc.sample(event, { seed: SEED, numRuns: EVENT_COUNT });
  for (const [index, attributes] of events.entries()) {
    await Promise.all(brokers.map((broker) => send(broker, { ...attributes, id: String(index) })));
  }

  const specs = scenario.chart
    .toJson()
    .filter(({ kind }) => kind === 'Trigger')
    .map(({ spec }) => spec);
  const describePair = (eventIndex: number | string, path: string) => {
    const { filter: simple, filters: nested } = specs[Number(path.slice(1))];
    return `${eventIndex} ${JSON.stringify(events[eventIndex])} passes ${path} ${JSON.stringify(simple ?? nested)}`;
  };
  const graph = EventGraph.of(scenario.chart);
  const predicted = events.flatMap((attributes, index) =>
    brokers
      .flatMap((broker) => graph.route(broker, attributes))
      .map(({ address }) => describePair(index, new URL(address.uri!).pathname)),
  );
  const delivered = (await eventsAt(witness)).map(({ id, path }) => describePair(id, path));

  const without = (pairs: string[], others: string[]) => pairs.filter((pair) => !others.includes(pair));
  expect({ onlyPredicted: without(predicted, delivered), onlyDelivered: without(delivered, predicted) }).toEqual({
    onlyPredicted: [],
    onlyDelivered: [],
  });
  // Both outcomes are common, or the agreement would say little.
  expect(predicted.length / (FILTER_COUNT * EVENT_COUNT)).toBeGreaterThan(0.1);
  expect(predicted.length / (FILTER_COUNT * EVENT_COUNT)).toBeLessThan(0.9);
});
