export * from './bucket-filling.ts';
export * from './optimum.ts';
export { comparePolicies, POLICIES, policyLoads } from './policies.ts';
export * from './solve.ts';
