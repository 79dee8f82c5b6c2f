// `import { … } from 'faircell'`. Every name here is public for good.

export type {
  Algorithm,
  Bucket,
  Neighbour,
  Params,
  Share,
  Standing,
  StartContext,
  StationView,
} from '@faircell/methods';
export type {
  Demand,
  LinkResult,
  LoadRow,
  MessageCounts,
  Policy,
  Reached,
  Result,
  Route,
  Solution,
  StationResult,
  TimelineEntry,
  Tracking,
  Utility,
} from '@faircell/model';
export { EnvironmentError, InputError } from '@faircell/model';
export { run, simulate } from './experiments.ts';
export type { RunOptions, SimulateOptions, SolveOptions } from './options.ts';
export { type ExplicitScenario, loadScenario, type ScenarioSource } from './scenario.ts';
export { solve } from './solve.ts';
