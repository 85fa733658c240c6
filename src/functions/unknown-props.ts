import { KnativeFunctionProps } from './function-props';
import { PodOptions } from './pod-options';
import { propMeantBy } from '../advice/shared/prop-guess';
import { refuse, tryEach } from '../core/errors';
import { fieldsOf, UnknownField, unknownFieldsIn, unknownFieldsOf } from '../core/input/fields';
import { NAMESPACED_OBJECT_OPTIONS, NamespacedObjectOptions } from '../core/kubernetes/metadata';
import { Toleration } from '../core/kubernetes/tolerations';
import { SECURITY_CONTEXT_FIELDS } from '../serving/security-context';

const PROPS = [
  ...NAMESPACED_OBJECT_OPTIONS,
  ...fieldsOf<PodOptions>({
    command: true,
    args: true,
    imagePullPolicy: true,
    extendedResources: true,
    sidecars: true,
    initContainers: true,
    affinity: true,
    topologySpread: true,
    priorityClassName: true,
    runtimeClassName: true,
    enableServiceLinks: true,
  }),
  ...fieldsOf<KnativeFunctionProps, NamespacedObjectOptions & PodOptions>({
    projectDir: true,
    image: true,
    registry: true,
    imageTag: true,
    imageBuild: true,
    imageFrom: true,
    imagePullSecrets: true,
    env: true,
    envVariables: true,
    envFromSecrets: true,
    envFromConfigMaps: true,
    rollOnSecretChange: true,
    mounts: true,
    logLevel: true,
    port: true,
    protocol: true,
    liveness: true,
    readiness: true,
    startup: true,
    scaling: true,
    concurrency: true,
    timeout: true,
    responseStartTimeout: true,
    idleTimeout: true,
    resources: true,
    serviceAccount: true,
    securityContext: true,
    nodeSelector: true,
    tolerations: true,
    visibility: true,
    domains: true,
    traffic: true,
    rolloutDuration: true,
    replyTypes: true,
  }),
];

const TOLERATION_FIELDS = fieldsOf<Toleration>({ key: true, value: true, effect: true, evictAfter: true });

/**
 * What nothing reads in props that are otherwise right.
 *
 * @param runtime the one that the function's class asked for, which a `ContainerFunction` takes from a prop
 */
export function unknownPropsOf(props: KnativeFunctionProps, runtime: string): UnknownField[] {
  const { securityContext, tolerations = [], imageBuild, sidecars = [], initContainers = [] } = props;
  const mounts = [props, ...sidecars, ...initContainers].flatMap((container) => Object.values(container.mounts ?? {}));
  const { options, optionNames = [] } = imageBuild?._backEnd ?? {};
  return [
    ...unknownTopLevelProps(props, runtime),
    ...unknownFieldsIn(securityContext, SECURITY_CONTEXT_FIELDS, 'securityContext.'),
    ...tolerations.flatMap((entry, index) => unknownFieldsIn(entry, TOLERATION_FIELDS, `tolerations[${index}].`)),
    ...unknownFieldsIn(options, optionNames, 'imageBuild.'),
    ...[options?.source, ...mounts].flatMap(unknownFieldsOf),
  ];
}

/** For a function that is refused anyway: a misspelt prop may be the cause, and its notice would never be printed. */
export function refuseMisspeltProps(props: KnativeFunctionProps, runtime: string): void {
  tryEach(unknownTopLevelProps(props, runtime), (field) => {
    const guess = propMeantBy(field);
    if (guess) {
      refuse(field.origin, 'there is no such prop', `did you mean ${guess}?`);
    }
  });
}

function unknownTopLevelProps(props: KnativeFunctionProps, runtime: string): UnknownField[] {
  const isRuntimeRead = 'runtime' in props && props.runtime === runtime;
  return unknownFieldsIn(props, isRuntimeRead ? [...PROPS, 'runtime'] : PROPS);
}
