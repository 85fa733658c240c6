import { Chart } from 'cdk8s';
import { findManifest } from '../../../core/app/manifest';
import { writesFilePerObject } from '../../../core/app/output-files';
import { Rule } from '../../rule';

export const RULE: Rule = {
  id: 'build-strategy-order',
  kind: 'finding',
  cause:
    "The BuildStrategy that a Shipwright build shares is in a chart that kubectl applies after the build's. A run " +
    'that finds no strategy fails for good.',
  fix: 'add a dependency between the charts, or set `strategyChart`.',
  noticeIf: "the app writes a file for each resource, where the run's file sorts before the strategy's",

  *checkBuild(build) {
    if (!build.sharedStrategy || !build.run || build.options.strategyChart || build.options.syncWaves) {
      return;
    }
    const owner = findManifest(build.sharedStrategy.chart, build.sharedStrategy.manifest)?.chart;
    if (owner && !isAppliedInTime(owner, build.run.chart)) {
      yield {
        origin: 'imageBuild',
        problem: `the BuildStrategy is in the chart ${owner.node.path}, and the build fails if it is applied before that`,
        fix: 'make this chart depend on that one with addDependency, or set imageBuild.strategyChart to a chart that is applied first',
      };
    } else if (owner === build.run.chart && writesFilePerObject(owner)) {
      yield {
        origin: 'imageBuild',
        problem: "the BuildRun's file sorts before the BuildStrategy's, and the build fails if it is applied first",
        fix: 'set imageBuild.strategyChart and apply its files in an earlier step, or set imageBuild.syncWaves for Argo CD',
        mayBeFine: true,
      };
    }
  },
};

/** cdk8s names files after their charts, and kubectl applies them in the order of those names. */
function isAppliedInTime(owner: Chart, user: Chart): boolean {
  return owner === user || owner.node.id < user.node.id || user.node.dependencies.includes(owner);
}
