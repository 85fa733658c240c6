import { GO_GRAMMAR } from './grammar';
import { findHandler, isOtherGoFunction } from './handler';
import { ownModulesOf } from './modules';
import { readGoSource } from './source';
import { Folder, TextFile } from '../../project/folder';
import { NO_FUNC_YAML } from '../../project/func-yaml/func-yaml';
import { GO_RECIPE } from '../build-recipes';
import { NOT_AN_EVENT, OtherPaths, REACHES_HANDLER, setUpFixedPaths } from '../fixed-paths';
import { untoldLogLevel } from '../log-levels';
import { LISTEN_ADDRESS, setUpPort } from '../ports';
import { Runtime } from '../runtime';
import { readSources, Sources } from '../syntax/sources';

const SKIPPED_FOLDER = /^(_.*|vendor|node_modules|testdata|tests?|e2e|testutils?)$/;
/** The function is a library, so a program beside it is a tool; and these tags keep a file out of an ordinary build. */
const NOT_BUILT = /^(package main\b|\/\/go:build (ignore|tools|integration|e2e|mage)$)/m;

export const GO: Runtime = {
  name: 'go',
  consoleIcon: 'golang',
  buildRecipe: GO_RECIPE,
  read(project) {
    const funcYaml = project?.funcYaml ?? NO_FUNC_YAML;
    const sources = new Sources(project ? sourceFiles(project.folder) : [], GO_GRAMMAR);
    const { folders, sharedFiles } = ownModulesOf(project, isSourcePath);
    const source = readGoSource(sources, folders, sharedFiles.filter(isBuilt));
    const handler = project && findHandler(project.folder, sources);
    const signature = handler?.kind === 'go-signature' ? handler : undefined;
    const takesEvents = funcYaml.invoke?.value === 'cloudevent' || signature?.takes === 'cloudevent';
    const otherPaths = takesEvents ? NOT_AN_EVENT : pathsOfHandler(sources.files);
    const invokedAt = signature?.origin ?? funcYaml.invoke?.origin ?? funcYaml.path;
    return {
      ...source,
      providedEnv: [LISTEN_ADDRESS.name],
      handler,
      httpOnlyAt: takesEvents ? undefined : invokedAt,
      skipped: [...sources.skipped, ...source.skipped],
      setUp(request) {
        const probes = setUpFixedPaths(otherPaths, request, funcYaml);
        const port = setUpPort(LISTEN_ADDRESS, request, funcYaml);
        return {
          probePaths: probes.probePaths,
          port: port.port,
          env: port.env,
          facts: [...probes.facts, ...port.facts, ...untoldLogLevel(request)],
        };
      },
    };
  },
};

function sourceFiles(folder: Folder): TextFile[] {
  const paths = folder.filesUnder('', (name, path) => SKIPPED_FOLDER.test(name) || isOtherGoFunction(folder, path));
  return readSources(folder, paths.filter(isSourcePath)).filter(isBuilt);
}

function isSourcePath(path: string): boolean {
  return path.endsWith('.go') && !/_test\.go$|(^|\/)[_.][^/]*$/.test(path);
}

function isBuilt({ text }: TextFile): boolean {
  return !NOT_BUILT.test(text);
}

/** A handler that has a path in its code, alone or as a pattern of `http.ServeMux`, is taken to answer it. */
function pathsOfHandler(files: readonly TextFile[]): OtherPaths {
  const isHandled = (path: string) => {
    const sources = new Sources(files, GO_GRAMMAR);
    return sources.hasString(path) || sources.hasString(`GET ${path}`);
  };
  return files.length > 0 ? { ...REACHES_HANDLER, isHandled } : REACHES_HANDLER;
}
