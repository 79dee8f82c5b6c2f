export * from './algorithm.ts';
export * from './algorithms/built-in.ts';
export * from './frame.ts';
export * from './message.ts';
export * from './slice.ts';
export * from './station.ts';
export * from './story.ts';
export * from './wire.ts';
