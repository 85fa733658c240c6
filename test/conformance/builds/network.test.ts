// The cluster shows these options with npm. Here the scripts run for the other package managers, whose real programs say what they were told.
import * as fs from 'node:fs';
import * as path from 'node:path';
import * as kplus from 'cdk8s-plus-28';
import { HttpsGitServer, serveHttps } from './git-servers';
import { Pod } from './pod';
import { commit, initRepository } from './repositories';
import { STAND_INS } from './stand-ins';
import { BuildStrategy, Functions, GitSource, ImageBuild } from '../../../src';
import { manifestsOf, shopChart, writeProject } from '../../support';
import { run } from '../support/processes';

const { PACK, S2I } = BuildStrategy;
/** Maven makes the folder of a repository that has none, so it gets one of the test's. */
const EMPTY_MIRROR = `file://${writeProject()}`;
const LOGINS = {
  '.netrc': 'machine go.example.com login builder password hunter2\n',
  'pip.conf':
    '[global]\n# index-url = https://old.example.com\nindex-url = https://builder:hunter%402@pypi.example.com/simple\n',
  'settings.xml': `<settings><mirrors><mirror>
    <id>company</id><mirrorOf>*</mirrorOf><url>${EMPTY_MIRROR}</url>
  </mirror></mirrors></settings>`,
};

let repository: string;
let revision: string;
let server: HttpsGitServer;

beforeAll(async () => {
  repository = initRepository(writeProject());
  revision = commit(repository, {
    'go/func.yaml': 'runtime: go\n',
    'python/func.yaml': 'runtime: python\n',
    'quarkus/func.yaml': 'runtime: quarkus\n',
    'quarkus/pom.xml':
      '<project><modelVersion>4.0.0</modelVersion><groupId>g</groupId><artifactId>a</artifactId><version>1</version></project>',
  });
  server = await serveHttps('builder', 'password');
});

afterAll(() => server.stop());

/** The images trust no authority, so the clone works only through `caBundle`. */
function build(runtime: string, strategy: BuildStrategy, backEnd: 'tekton' | 'shipwright'): Promise<Pod> {
  const chart = shopChart();
  const login = kplus.Secret.fromSecretName(chart, 'login', 'login');
  const imageBuild = ImageBuild[backEnd]({
    source: GitSource.fromUrl(`${server.url}${repository}`, { revision, contextDir: runtime }),
    strategy,
    credentials: { go: login, pip: login, maven: login },
    caBundle: kplus.ConfigMap.fromConfigMapName(chart, 'ca', 'ca'),
  });
  Functions.fromProject(chart, 'fn', path.join(repository, runtime), { registry: 'example.com/shop', imageBuild });
  const secrets = { login: LOGINS, ca: { 'company.crt': fs.readFileSync(server.certificateFile, 'utf8') } };
  const withPoetry = `${STAND_INS['/scaffold']}\nif [[ -f pyproject.toml ]]; then echo '[tool.poetry.dependencies]' > pyproject.toml; fi`;
  return Pod.run(manifestsOf(chart), { secrets, programs: { '/scaffold': withPoetry } });
}

/** Runs a command with what a buildpack, or the command that assembles, is given. */
function asBuilder(pod: Pod, strategy: BuildStrategy, command: string): string {
  const setUp =
    strategy === PACK
      ? 'for file in "$POD"/scratch/platform/env/*; do export "${file##*/}=$(< "$file")"; done'
      : `eval "$(sed -n 's/^RUN \\(.*;\\) .*assemble$/\\1/p' "$POD/scratch/context/Dockerfile.gen")"`;
  const env = { ...process.env, POD: pod.root, HOME: pod.path('/tekton/home') };
  return run('bash', ['-ec', `${setUp}\n${command}`], { env });
}

describe.each([
  [PACK, 'tekton'],
  [S2I, 'shipwright'],
] as const)('%s with %s', (strategy, backEnd) => {
  test('Go and git find the login and the authority', async () => {
    const pod = await build('go', strategy, backEnd);
    expect(asBuilder(pod, strategy, 'cat "$NETRC" "$HOME/.netrc"')).toBe(LOGINS['.netrc'].repeat(2));
    expect(asBuilder(pod, strategy, 'cat "$SSL_CERT_FILE"')).toContain(fs.readFileSync(server.certificateFile, 'utf8'));
  });

  test('pip reads its settings', async () => {
    const pod = await build('python', strategy, backEnd);
    expect(asBuilder(pod, strategy, 'python3 -m pip config list')).toContain('@pypi.example.com/simple');
  });
});

test('Poetry gets the index in the project, and its login apart from that', async () => {
  const pod = await build('python', PACK, 'tekton');
  expect(pod.read('/workspace/source/python/pyproject.toml')).toBe(
    '[tool.poetry.dependencies]\n\n[[tool.poetry.source]]\nname = "index1"\nurl = "https://pypi.example.com/simple"\npriority = "primary"\n',
  );
  expect(asBuilder(pod, PACK, 'printenv POETRY_HTTP_BASIC_INDEX1_{USERNAME,PASSWORD}')).toBe('builder\nhunter@2\n');
});

test('Maven uses the settings beside those that a builder passes, and Java trusts the authority', async () => {
  const pod = await build('quarkus', S2I, 'tekton');
  const maven = `cd "$POD/scratch/context/upload/src" && echo '<settings/>' > builder.xml
    mvn --batch-mode --settings builder.xml -Dmaven.repo.local="$POD/empty" compile 2>&1 || true`;
  expect(asBuilder(pod, S2I, maven)).toContain(`in company (${EMPTY_MIRROR})`);

  const list =
    'keytool -list -keystore "$(grep -Po "trustStore=\\K\\S+" <<< "$JAVA_TOOL_OPTIONS")" -storepass changeit';
  expect(asBuilder(pod, S2I, list)).toContain('authority1.pem');
}, 120_000);
