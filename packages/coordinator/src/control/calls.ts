import { eventsDocument, parseEvents } from '@faircell/faults';
import { check, EnvironmentError, field, InputError, inlineDocument, scenarioDocument } from '@faircell/model';
import { applySettings, isPlugIn, settingsShape } from '@faircell/runs';
import type { ControlCalls, ControlReply } from '@faircell/wire';
import { z } from 'zod';
import type { Coordinator } from '../coordinator.ts';
import { demandViewOf, networkOf, regionsServedBy } from '../measures/map-views.ts';
import { statusOf } from './status.ts';

const { algorithm, onLoss } = settingsShape;

const requestSchema = field.tagged('call', [
  field.section({ call: z.literal('status'), full: z.boolean().optional() }),
  field.section({ call: z.literal('scenario') }),
  field.section({ call: z.literal('events') }),
  field.section({ call: z.literal('history') }),
  field.section({ call: z.literal('demand') }),
  field.section({ call: z.literal('network') }),
  field.section({ call: z.literal('regions'), station: field.id }),
  field.section({ call: z.literal('add'), events: z.unknown() }),
  field.section({ call: z.literal('clear'), ids: field.list(field.count).optional() }),
  field.section({ call: z.literal('pace'), pace: field.durationMs }),
  field.section({ call: z.literal('restart'), algorithm, onLoss }),
]);

/** Answers the command line and the dashboard. */
export function answerControl(coordinator: Coordinator, request: unknown): ControlReply<keyof ControlCalls> {
  try {
    return { value: perform(coordinator, check(requestSchema, inlineDocument(request, ''))) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof EnvironmentError)) throw error;
    return { error: error.message, badInput: error instanceof InputError };
  }
}

function perform(
  coordinator: Coordinator,
  request: z.output<typeof requestSchema>,
): ControlCalls[keyof ControlCalls]['reply'] {
  if (request.call === 'status') return statusOf(coordinator, request.full);
  const { attempt } = coordinator;
  if (!attempt) throw new EnvironmentError('the testbed is still waiting for its stations');
  const { experiment, world, observer } = attempt.director;
  switch (request.call) {
    case 'scenario':
      return JSON.stringify(scenarioDocument(world.scenario));
    case 'events':
      return eventsDocument(experiment.events);
    case 'history':
      return observer.measures.history();
    case 'network':
      return networkOf(world);
    case 'demand':
      return demandViewOf(world, attempt.nowMs());
    case 'regions':
      return regionsServedBy(world, request.station, attempt.nowMs());
    case 'add':
      attempt.add(parseEvents(inlineDocument(request.events, ''), experiment.scenario, experiment.events));
      coordinator.announce(attempt);
      return attempt.faults();
    case 'clear': {
      const listed = attempt.faults().map(({ id }) => id);
      const unknown = request.ids?.find((id) => !listed.includes(id));
      if (unknown !== undefined)
        throw new InputError(`there is no fault ${unknown}; the present ones are: ${listed.join(', ') || 'none'}`);
      attempt.clear(request.ids);
      coordinator.announce(attempt);
      return attempt.faults();
    }
    case 'pace':
      attempt.setPace(request.pace);
      coordinator.announce(attempt);
      return statusOf(coordinator);
    case 'restart': {
      const settings = applySettings(experiment.settings, request);
      if (isPlugIn(settings.algorithm) && settings.algorithm !== coordinator.launched.settings.algorithm) {
        throw new InputError('algorithm: a plug-in can be chosen only when the testbed is started');
      }
      coordinator.restart(attempt, settings);
      return statusOf(coordinator);
    }
  }
}
