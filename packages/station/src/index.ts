export * from './filling.ts';
export * from './host.ts';
export * from './log.ts';
export * from './station.ts';
export * from './story.ts';
export * from './sync/index.ts';
