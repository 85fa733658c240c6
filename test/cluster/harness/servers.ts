// What a team has beside its cluster: a registry and a git server, each with a login, and the public images.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { RequestListener } from 'node:http';
import { createServer } from 'node:https';
import { run } from './commands';
import { startDaemon, writeState } from './daemons';
import { imageServer } from './image-server';
import { Images } from './images';
import {
  AUTHORIZATION,
  CERTIFICATE_FILE,
  GIT_SERVER,
  IMAGE_SERVER,
  KEY_FILE,
  LOGIN,
  PLAIN_REGISTRY_PORT,
  REGISTRY,
  REPOSITORIES_DIR,
} from './layout';
import { answerWithGit } from '../../support/git-backend';

/** bcrypt at its lowest cost, since the registry checks each request. */
const SALT = `$2b$04$${'.'.repeat(22)}`;

export async function startServers(images: Images, debian: string): Promise<void> {
  await serve(IMAGE_SERVER.address, await imageServer(images));
  await serve(GIT_SERVER.address, (request, response) => {
    if (request.headers.authorization !== AUTHORIZATION) {
      return void response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
    }
    return answerWithGit(request, response, (pathname) => REPOSITORIES_DIR + pathname);
  });
  await startRegistries(debian);
}

async function serve(address: string, listener: RequestListener): Promise<void> {
  const tls = { cert: fs.readFileSync(CERTIFICATE_FILE), key: fs.readFileSync(KEY_FILE) };
  await once(createServer(tls, listener).listen(443, address), 'listening');
}

async function startRegistries(debian: string): Promise<void> {
  const hash = await run('perl', ['-e', 'print crypt($ARGV[0], $ARGV[1])', LOGIN.password, SALT]);
  startRegistry(debian, 'registry', {
    http: { addr: `${REGISTRY.address}:443`, tls: { certificate: CERTIFICATE_FILE, key: KEY_FILE } },
    auth: { htpasswd: { realm: 'registry', path: writeState('htpasswd', `${LOGIN.username}:${hash}\n`) } },
  });
  startRegistry(debian, 'plain-registry', { http: { addr: `${REGISTRY.address}:${PLAIN_REGISTRY_PORT}` } });
}

function startRegistry(debian: string, name: string, settings: object): void {
  const config = writeState(`${name}.json`, {
    version: '0.1',
    log: { level: 'error' },
    storage: { filesystem: { rootdirectory: `/var/lib/${name}` } },
    ...settings,
  });
  startDaemon(name, `${debian}/usr/bin/docker-registry`, ['serve', config]);
}
