export * from './assignments.ts';
export * from './director.ts';
export * from './measures/glance.ts';
export * from './measures/result.ts';
