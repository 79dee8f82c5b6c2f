import { EnvironmentError, InputError } from '@faircell/model';
import type { ControlCalls, ControlReply } from './calls.ts';

export type Control = <Call extends keyof ControlCalls>(
  call: Call,
  request: ControlCalls[Call]['request'],
) => Promise<ControlCalls[Call]['reply']>;

/** Typed calls to a coordinator, over whatever carries a request to its control subject. Its refusals are thrown. */
export function controlOver(carry: (request: object) => Promise<unknown>): Control {
  return async (call, request) => {
    const reply = (await carry({ ...request, call })) as ControlReply<typeof call>;
    if ('error' in reply) throw new (reply.badInput ? InputError : EnvironmentError)(reply.error);
    return reply.value;
  };
}
