export const ExitCode = { done: 0, notConverged: 1, badInput: 2, environment: 3 } as const;
