import { describeEvent, unrequestedFiles } from '@faircell/faults';
import { formatDuration, quoted } from '@faircell/model';
import { type Experiment, faultsOnNoLink } from '@faircell/runs';

/** What is allowed, but seldom meant. */
export function warningsAbout(experiment: Experiment): string[] {
  const clipped = experiment.events.filter((event) => event.kind === 'delay' && event.jitterMs > event.delayMs);
  const warnings = [
    ...aboutTimes(experiment),
    ...faultsOnNoLink(experiment).map(
      (fault) => `"${describeEvent(fault)}" is on no link between neighbours, so it does nothing.`,
    ),
    ...unrequestedFiles(experiment.scenario, experiment.events).map(
      (file) => `an event caches the file ${quoted(file)}, which nobody asks for, so it serves nothing.`,
    ),
    ...clipped.map((delay) => `in "${describeEvent(delay)}" draws below zero count as zero, which raises the mean.`),
  ];
  return [...new Set(warnings)].map((warning) => `Warning: ${warning}`);
}

function aboutTimes({ scenario, events, settings: { speed, timeoutMs } }: Experiment): string[] {
  const firstAfter = (timeMs: number): string | undefined => {
    const event = events.find(({ atMs }) => atMs > timeMs);
    return event && `"${describeEvent(event)}" begins at ${formatDuration(event.atMs)}`;
  };
  const tooLate = timeoutMs === undefined ? undefined : firstAfter(timeoutMs);
  const warnings = tooLate ? [`${tooLate}, after the --timeout, so it never happens.`] : [];
  if (speed === 1) return warnings;
  const lastFrame = scenario.frames.at(-1);
  if (!lastFrame) return [...warnings, 'the scenario has no frames, so --speed does nothing.'];
  const afterFrames = firstAfter(lastFrame.atMs / speed);
  if (afterFrames) warnings.push(`${afterFrames}, after the last frame: --speed does not change the times of events.`);
  return warnings;
}
