export * from './bucket-filling.ts';
export { closestSplits, type Split } from './closest-available.ts';
export * from './optimum.ts';
export { comparePolicies, POLICIES, policyLoads } from './policies.ts';
export * from './solve.ts';
