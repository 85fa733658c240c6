import { quote } from '../../../core/errors';
import { Rule } from '../../rule';

export const RULE: Rule = {
  id: 'uncommitted-changes',
  kind: 'finding',
  cause:
    "The function's folder or its shared code has changed, staged or new files. The image is that of the last " +
    'commit, without them, while probes and env are read from the files as they are.',
  fix: 'commit and push the changes, or list the files in `.gitignore`.',

  *checkBuild(build, { folder }) {
    const file = build.checkout?.uncommittedFile;
    if (!folder || file === undefined) {
      return;
    }
    const commit = build.source?.revision?.value.slice(0, 7);
    const built = commit ? `the build uses commit ${commit}` : "the image's tag stands for the last commit";
    yield {
      origin: folder.path,
      problem: `${built}, without your changes to ${quote(file)}`,
      fix: 'commit and push them',
    };
  },
};
