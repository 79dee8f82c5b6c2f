import module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { BUNDLES, type Source, sourceAt } from './source.ts';
import { watchReads } from './watch-reads.ts';

type Resolve = (specifier: string, context: object) => { url: string };
type RegisterHooks = (hooks: { resolve(specifier: string, context: object, next: Resolve): { url: string } }) => void;

/** Before Node 22.15 hooks are a module, which runs on a thread of its own. */
const THREADED_HOOKS = `
let port;
export function initialize(data) { port = data; }
export async function resolve(specifier, context, next) {
  const resolved = await next(specifier, context);
  port.postMessage(resolved.url);
  return resolved;
}`;

/** Every module that loading the plug-in imports, and all that they read meanwhile. It needs a fresh thread. */
export async function plugInSources(path: string): Promise<Source[]> {
  const sourcesSoFar = watchSources();
  await import(/* @vite-ignore */ pathToFileURL(path).href);
  return [...new Set([sourceAt('file', path), ...sourcesSoFar()])].sort();
}

/** Gives a function that lists what plug-ins have imported and read in this thread since. */
export function watchSources(): () => Source[] {
  const read: Source[] = [];
  const importedUrls = watchImports();
  watchReads((source) => read.push(source));
  return () => {
    const modules = importedUrls().flatMap((url) => (url.startsWith('file:') ? fileURLToPath(url) : []));
    return [...read, ...modules.filter((path) => !path.startsWith(BUNDLES)).map((path) => sourceAt('file', path))];
  };
}

function watchImports(): () => string[] {
  const { port1: sender, port2: receiver } = new MessageChannel();
  const { registerHooks } = module as { registerHooks?: RegisterHooks };
  if (registerHooks) {
    registerHooks({
      resolve(specifier, context, next) {
        const resolved = next(specifier, context);
        sender.postMessage(resolved.url);
        return resolved;
      },
    });
  } else {
    const hooks = `data:text/javascript,${encodeURIComponent(THREADED_HOOKS)}`;
    module.register(hooks, { data: sender, transferList: [sender] });
  }
  return () => {
    const urls: string[] = [];
    for (let got = receiveMessageOnPort(receiver); got; got = receiveMessageOnPort(receiver)) urls.push(got.message);
    return urls;
  };
}
