import { setTimeout as sleep } from 'node:timers/promises';
import { Bus, type NatsAddress, subjectsOf } from '@faircell/transport';
import { answerControl } from './control.ts';
import { Coordinator, type CoordinatorOptions } from './coordinator.ts';
import { syncSchema } from './sync-schema.ts';

export interface CoordinatorService {
  coordinator: Coordinator;
  /** Whether it reaches NATS at the moment. */
  isConnected(): boolean;
  /** Rejects if the service fails, and resolves after `stop`. */
  done: Promise<void>;
  /** Collects the stations' last reports, and leaves NATS. */
  stop(): Promise<void>;
}

const TICK_MS = 25;
/** In a large network judging is spaced out, so that it takes no more than this share of the time. */
const TICK_SHARE = 0.05;
const LAST_REPORTS_MS = 300;

export async function startCoordinator(
  options: CoordinatorOptions & { nats: NatsAddress; name: string },
): Promise<CoordinatorService> {
  const bus = await Bus.open(options.nats, { waitMs: Number.POSITIVE_INFINITY, onWait: options.say });
  const subjects = subjectsOf(options.name);
  const nudge = (): void => bus.publish(subjects.nudge);
  let coordinator: Coordinator;
  try {
    coordinator = new Coordinator(options, nudge);
  } catch (error) {
    await bus.close();
    throw error;
  }
  bus.serve(subjects.sync, (request) => {
    const checked = syncSchema.safeParse(request);
    return checked.success ? coordinator.sync(checked.data) : undefined;
  });
  bus.serve(subjects.control, (request) => answerControl(coordinator, request));
  bus.onConnection = (connected) => options.say?.(connected ? 'NATS is back' : 'lost NATS: waiting for it');
  // Stations may be waiting for an answer from the coordinator before this one.
  bus.publish(subjects.nudge, Uint8Array.of(1));

  let stopped = false;
  const keepTicking = async (): Promise<void> => {
    while (!stopped) {
      const beforeMs = performance.now();
      coordinator.tick(bus.connected);
      await sleep(Math.min(Math.max(TICK_MS, (performance.now() - beforeMs) / TICK_SHARE), 500));
    }
  };
  const done = Promise.race([keepTicking(), bus.done]).finally(() => {
    stopped = true;
  });
  const stop = async (): Promise<void> => {
    stopped = true;
    nudge();
    await sleep(LAST_REPORTS_MS);
    await bus.close();
  };
  return { coordinator, isConnected: () => bus.connected, done, stop };
}
