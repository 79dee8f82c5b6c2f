export * from './address.ts';
export * from './bus.ts';
export * from './subjects.ts';
