import module from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import { type Source, sourceAt } from './source.ts';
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
  const sources = new Set<Source>([sourceAt('file', path)]);
  const importedUrls = watchImports();
  watchReads((source) => sources.add(source));
  await import(/* @vite-ignore */ pathToFileURL(path).href);
  const modules = importedUrls().filter((url) => url.startsWith('file:'));
  for (const url of modules) sources.add(sourceAt('file', fileURLToPath(url)));
  return [...sources].sort();
}

/** Gives a function that lists what has been imported since. */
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
