import { describeEvent } from '@faircell/faults';
import { type Experiment, faultsOnNoLink } from '@faircell/runs';

/** What is allowed, but seldom meant. */
export function warningsAbout(experiment: Experiment): string[] {
  const clipped = experiment.events.filter((event) => event.kind === 'delay' && event.jitterMs > event.delayMs);
  const { scenario, settings } = experiment;
  const hasIdleSpeed = settings.speed !== 1 && scenario.frames.length === 0;
  return [
    ...(hasIdleSpeed ? ['Warning: the scenario has no frames, so --speed does nothing.'] : []),
    ...faultsOnNoLink(experiment).map(
      (fault) => `Warning: "${describeEvent(fault)}" is on no link between neighbours, so it does nothing.`,
    ),
    ...clipped.map(
      (delay) => `Warning: in "${describeEvent(delay)}" draws below zero count as zero, which raises the mean.`,
    ),
  ];
}
