export * from './changes.ts';
export * from './condition.ts';
export * from './describe.ts';
export * from './events.ts';
export * from './events-file.ts';
export * from './events-schema.ts';
export * from './faulty-link.ts';
export * from './link-state.ts';
