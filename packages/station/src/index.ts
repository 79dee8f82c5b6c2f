export * from './host/filling.ts';
export * from './host/host.ts';
export * from './log/log.ts';
export * from './station.ts';
export * from './story.ts';
export * from './sync/index.ts';
