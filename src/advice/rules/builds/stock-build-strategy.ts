import { Variables } from '../../../builds/variables';
import { Rule } from '../../rule';

const BUILDABLE_BY_SAMPLES = ['node', 'typescript'];

export const RULE: Rule = {
  id: 'stock-build-strategy',
  kind: 'notice',
  cause:
    "`existingStrategy` is used for what Shipwright's sample strategies cannot build: Go, Python, Quarkus, or a " +
    'variable with a space or `=`.',
  fix: 'remove `existingStrategy`, or acknowledge the notice if your strategy can build the function.',
  subject: "the strategy's name",

  *checkBuild(build, { runtime }) {
    const limit = build.existingStrategy && whatSamplesCannot(runtime, build.env);
    if (limit) {
      yield {
        origin: 'imageBuild.existingStrategy',
        subject: build.existingStrategy.name,
        problem: `Shipwright's sample strategies cannot ${limit}`,
        fix: 'remove existingStrategy, or acknowledge this if yours can',
      };
    }
  },
};

function whatSamplesCannot(runtime: string, env: Variables): string | undefined {
  if (!BUILDABLE_BY_SAMPLES.includes(runtime)) {
    return `build a ${runtime} function`;
  }
  const [name] = [...env].find(([, { value }]) => /[\s=]/.test(value)) ?? [];
  return name && `pass on ${name}, whose value has a space or "="`;
}
