import { isCommit } from '../../../builds/git-location';
import { Rule } from '../../rule';

export const RULE: Rule = {
  id: 'floating-revision',
  kind: 'finding',
  cause:
    "The build's revision is a branch, a tag or the default branch. It is built once: later commits do not change " +
    'the manifests, so nothing builds them.',
  fix: 'give a commit as the `revision`, use `GitSource.fromCheckout()`, or change `rebuild` for each build.',
  subject: 'the branch or tag',

  *checkBuild(build) {
    if (!build.source) {
      return;
    }
    const { url, revision } = build.source;
    if (!revision || !isCommit(revision.value)) {
      const built = revision ? `"${revision.value}"` : 'the default branch';
      yield {
        origin: (revision ?? url).origin,
        subject: revision?.value,
        problem: `${built} is built once, and later commits to it are not`,
        fix: 'give a commit as the revision, use GitSource.fromCheckout(), or change imageBuild.rebuild for each build',
      };
    }
  },
};
