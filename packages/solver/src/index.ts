export * from './bucket-filling.ts';
export * from './optimum.ts';
export * from './solve.ts';
