import type { ChildNews } from '@faircell/coordinator-service';
import { EnvironmentError } from '@faircell/model';
import { type Child, kill } from './children.ts';

/** A coordinator that is killed is started again, and takes up the run from its folder. */
export function superviseCoordinator(
  start: () => Child,
  { hear, say, fail }: { hear(news: ChildNews): void; say(note: string): void; fail(error: unknown): void },
): { askToStop(): void; kill(): Promise<void> } {
  let child: Child;
  let stopping = false;
  let ended = false;
  const askToStop = (): void => {
    stopping = true;
    child.process.send('stop', () => {});
  };
  const begin = (): void => {
    child = start();
    if (stopping) askToStop();
    child.process.on('message', (news) => ended || hear(news as ChildNews));
    child.ended.then(({ code, complaint }) => {
      if (ended) return;
      if (code !== null) return fail(new EnvironmentError(`the coordinator ended${complaint && `: ${complaint}`}`));
      say('The coordinator was killed; starting it again.');
      begin();
    });
  };
  begin();
  return {
    askToStop,
    kill: () => {
      ended = true;
      return kill(child);
    },
  };
}
