import * as fs from 'node:fs';
import * as path from 'node:path';
import { App, Chart, YamlOutputType } from 'cdk8s';
import { GitSource, ImageBuild } from '../../../../src';
import { addFunction } from '../../../eventing/support';
import { writeProject } from '../../../support';
import { COMMIT, REPOSITORY, verdicts } from '../../support';

const source = GitSource.fromUrl(REPOSITORY, { revision: COMMIT });

test('a dependency between the charts settles it', () => {
  const app = new App();
  const imageBuild = ImageBuild.shipwright({ source });
  const [owner, user] = ['b', 'a'].map((id) => new Chart(app, id, { namespace: 'shop' }));
  addFunction(owner, 'orders', { imageBuild });
  addFunction(user, 'audit', { imageBuild, image: 'registry.example.com/shop/audit' });
  expect(verdicts(user)).toEqual(['finding build-strategy-order']);
  user.addDependency(owner);
  expect(verdicts(app)).toEqual([]);
});

describe.each([YamlOutputType.FILE_PER_RESOURCE, YamlOutputType.FOLDER_PER_CHART_FILE_PER_RESOURCE])(
  'with output type %i',
  (yamlOutputType) => {
    function appWith(optionsFor = (_app: App) => ({})): App {
      const app = new App({ yamlOutputType, outdir: writeProject() });
      const imageBuild = ImageBuild.shipwright({ source, ...optionsFor(app) });
      addFunction(new Chart(app, 'shop', { namespace: 'shop' }), 'orders', { imageBuild });
      return app;
    }

    test("the run's file sorts first, which is a notice", () => {
      const app = appWith();
      app.synth();

      const files = fs.readdirSync(app.outdir, { recursive: true, encoding: 'utf8' }).sort();
      const kinds = files.filter((file) => file.endsWith('.yaml')).map((file) => path.basename(file).split('.')[0]);
      expect(kinds).toEqual(['BuildRun', 'BuildStrategy', 'Service']);
      expect(verdicts(app)).toEqual(['notice build-strategy-order']);
    });

    test('strategyChart or syncWaves settles it', () => {
      expect(verdicts(appWith((app) => ({ strategyChart: new Chart(app, 'strategies') })))).toEqual([]);
      expect(verdicts(appWith(() => ({ syncWaves: true })))).toEqual([]);
    });
  },
);
