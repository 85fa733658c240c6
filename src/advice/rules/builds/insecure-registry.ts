import { hostOf } from '../../../core/kubernetes/image-reference';
import { Rule } from '../../rule';

export const RULE: Rule = {
  id: 'insecure-registry',
  kind: 'notice',
  cause:
    'The build pushes over plain HTTP, or without checking the certificate. That holds for the build alone: the ' +
    'nodes and Knative refuse such a registry until they are told otherwise, so the image may never be pulled.',
  fix:
    "allow the registry in the nodes' container runtime, and list it under `registries-skipping-tag-resolving` in " +
    "Knative's ConfigMap `config-deployment`. Then acknowledge the notice.",
  subject: "the registry's host",

  *checkBuild(build) {
    const host = build.insecureRegistry && hostOf(build.image.value);
    if (host) {
      yield {
        origin: 'imageBuild.insecureRegistry',
        subject: host,
        problem: `the build may push to ${host} without TLS, but the nodes and Knative will not pull that way`,
        fix: "allow it in the nodes' container runtime and in Knative's registries-skipping-tag-resolving, and acknowledge this",
      };
    }
  },
};
