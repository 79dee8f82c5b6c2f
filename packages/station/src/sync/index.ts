export type { Arrival } from './early-messages.ts';
export * from './group.ts';
export type { Equipment, Member } from './member.ts';
