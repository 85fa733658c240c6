import * as fs from 'node:fs';
import * as path from 'node:path';
import { Chart } from 'cdk8s';
import * as kplus from 'cdk8s-plus-28';
import { Functions, ImageBuild, KnativeFunction, ShipwrightBuildOptions } from '../../../src';
import { run } from '../harness/commands';
import { GIT_SERVER, REGISTRY, REPOSITORIES_DIR, SHOP_FUNCTIONS } from '../harness/layout';

/** A checkout that the cluster's git server serves, so that a commit is also a push. */
export class Repository {
  public static async create(name: string): Promise<Repository> {
    const repository = new Repository(path.join(REPOSITORIES_DIR, `${name}.git`));
    // A cluster that is left up may hold that of an earlier run.
    fs.rmSync(repository.dir, { recursive: true, force: true });
    fs.mkdirSync(repository.dir);
    await repository.git('init', '--initial-branch=main');
    await repository.git('remote', 'add', 'origin', repository.url);
    return repository;
  }

  private constructor(public readonly dir: string) {}

  public get url(): string {
    return `https://${GIT_SERVER.host}/${path.basename(this.dir)}`;
  }

  public write(folder: string, files: Record<string, string>): void {
    for (const [name, content] of Object.entries(files)) {
      const file = path.join(this.dir, folder, name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, content);
    }
  }

  /** Commits all changes, and returns the commit. */
  public async commit(): Promise<string> {
    await this.git('add', '--all');
    await this.git('-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '--message=Change');
    return (await this.git('rev-parse', 'HEAD')).trim();
  }

  /** The function in a folder, built with the Secrets that each scenario has. */
  public addFunction(
    chart: Chart,
    folder: string,
    backEnd: 'tekton' | 'shipwright',
    options: ShipwrightBuildOptions = {},
  ): KnativeFunction {
    const secret = (name: string) => kplus.Secret.fromSecretName(chart, `${folder}-${name}`, name);
    const secrets = { cloneSecret: secret('git-login'), pushSecret: secret('registry-push') };
    return Functions.fromProject(chart, folder, path.join(this.dir, folder), {
      registry: `${REGISTRY.host}/${chart.namespace}`,
      imagePullSecrets: [secret('registry-pull')],
      imageBuild: ImageBuild[backEnd]({ ...secrets, fastRollout: true, ...options }),
    });
  }

  private git(...args: string[]): Promise<string> {
    return run('git', args, { cwd: this.dir });
  }
}

/** A Node function that answers with a greeting. It has the dependencies of the shop's, which the builders hold. */
export function greeter(greeting: string, funcYaml = ''): Record<string, string> {
  return {
    'func.yaml': `specVersion: 0.36.0\nruntime: node\n${funcYaml}`,
    'package.json': fs.readFileSync(path.join(SHOP_FUNCTIONS, 'checkout/package.json'), 'utf8'),
    'index.js': `module.exports = { handle: () => ${JSON.stringify(greeting)} };`,
  };
}
