import type { Params } from '@faircell/methods';
import type { LoadRow, Policy } from '@faircell/model';

/** With its unit, such as `'50ms'` or `'2s'`. */
export type Duration = string | 0;

/** Such as `0.3` or `'30%'`. */
export type Fraction = number | string;

export interface SolveOptions {
  /** Default `fair`. */
  policy?: Policy;
  /** For the random choices of `unsplittable`. Default 1. */
  seed?: number;
  /** The moment to solve in a scenario with frames, such as `12.5s`. Default 0. */
  at?: string | 0;
}

/** The flags of `faircell simulate`, in camel case. */
export interface SimulateOptions {
  /** `dqa` (the default), `textbook`, `admm`, `momentum`, or the path of a plug-in. */
  algorithm?: 'dqa' | 'textbook' | 'admm' | 'momentum' | (string & {});
  /** For a method that can work both ways. Default `wait`. */
  onLoss?: 'wait' | 'proceed';
  /** The paper's ρ, for `textbook`. */
  rho?: number;
  /** The paper's α, for `textbook`. */
  alpha?: number;
  /** The paper's ε, in requests, for `textbook`. */
  epsilon?: number;
  /** What `--param` gives, by name. A plug-in gets them in `start`. */
  params?: Params;
  /** Of the faults, and of a plug-in's random numbers. Default 1. */
  seed?: number;
  /** The load error that counts as converged. Default 1e-6. */
  tolerance?: number;
  /** Without it, a run gives up when it has stopped making progress. */
  timeout?: Duration;
  /** Ends the run in this round. Unless it has converged by then, its result has `cutOff`. */
  maxRounds?: number;
  /** The least time per round. Default 0, or 100 ms for a scenario with frames. */
  pace?: Duration;
  /** Plays the scenario's frames this many times as fast. Default 1. */
  speed?: number;
  /** The least silence after which a neighbour counts as down. */
  deadAfter?: Duration;
  /** Of the stations' logs in `out`. */
  logLevel?: 'debug' | 'info' | 'warn' | 'silent';

  /** On every link. */
  loss?: Fraction;
  /** Makes that loss come in bursts of this mean length, in messages. */
  burst?: number;
  /** On every link, one way. */
  delay?: Duration;
  /** The spread of that delay. */
  jitter?: Duration;
  /** Of that delay. */
  distribution?: 'constant' | 'uniform' | 'normal' | 'exponential' | 'pareto';
  /** Lets delayed messages overtake each other. */
  reorder?: boolean;
  /** The share of messages that arrive twice. */
  duplicate?: Fraction;
  /** The share of messages in which a bit is flipped. */
  corrupt?: Fraction;
  /** Messages a second on each link. */
  rateLimit?: number;
  /** The path of an events file, or the list that it would hold. */
  events?: string | readonly object[];

  /** How much memory is free, such as `'8GB'`. Default: what the system reports. */
  memory?: string;
  /** A folder to keep the run in. Without it nothing is kept. */
  out?: string;
  /** Ends the run early. Its result so far has the outcome `interrupted`. */
  signal?: AbortSignal;
  /** Gets the rows of `loads.csv` when the run has ended, whether or not there is an `out`. */
  onLoads?(rows: LoadRow[]): void;
}

/** The flags of `faircell run`, in camel case. */
export interface RunOptions extends SimulateOptions {
  /** Default 1. */
  stationsPerProcess?: number;
  /** `nats://[user:password@]host:port`, or several with commas. Without it, a server is started for the run. */
  nats?: string;
  /** Tells testbeds on one server apart. */
  name?: string;
  /** The path of a NATS credentials file. */
  natsCreds?: string;
  /** The path of a certificate authority to trust. */
  natsCa?: string;
  /** The path of a client certificate. */
  natsCert?: string;
  /** The path of its key. */
  natsKey?: string;
  /** Gets the notes and warnings that the command would print. */
  onNote?(note: string): void;
}
