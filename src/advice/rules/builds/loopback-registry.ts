import { hostOf } from '../../../core/kubernetes/image-reference';
import { Rule } from '../../rule';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/;

export const RULE: Rule = {
  id: 'loopback-registry',
  kind: 'finding',
  cause:
    "A build on the cluster is to push to `localhost`. There that is the build's own pod, and not your machine or " +
    'the node.',
  fix: 'set `registry` to a name that pods and nodes both reach, or build with `ImageBuild.external()`.',
  subject: "the registry's host",

  *checkBuild(build) {
    const host = build.run && hostOf(build.image.value);
    if (host && LOOPBACK.test(host)) {
      yield {
        origin: build.image.origin,
        subject: host,
        problem: `in the build's pod, ${host} is that pod itself, so the push fails`,
        fix: 'set registry to a name that pods and nodes both reach, or use ImageBuild.external()',
      };
    }
  },
};
