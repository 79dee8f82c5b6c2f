// What the library shares with the commands, so that an option means the same as its flag. None of it prints.
export { experimentOn, prepareExperiment } from './experiment/prepare.ts';
export { type ExperimentFlags, experimentFlagsSchema } from './experiment/run-flags.ts';
export { simulateInto } from './experiment/simulate-into.ts';
export { launch } from './launch/launch.ts';
export { givenAddress, natsFlagsShape } from './nats-flags.ts';
