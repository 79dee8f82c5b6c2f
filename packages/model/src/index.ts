export * from './csv.ts';
export {
  type Bucket,
  bucketsOf,
  demandOfFiles,
  filesByRegion,
  neighbourLists,
  type RegionFile,
  type RegionFileDemand,
} from './demand/buckets.ts';
export * from './demand/frame-times.ts';
export { knownFiles, knowsFile } from './demand/known-files.ts';
export { allFramesOf, demandReader, frameTimesOf, regionFileDemand, scenarioAtTime } from './demand/moments.ts';
export * from './demand/overrides.ts';
export * from './demand/routing.ts';
export { between, NO_DEMAND } from './demand/snapshot.ts';
export * from './demand/summary.ts';
export * from './errors.ts';
export * from './files.ts';
export * from './geometry/demand-map.ts';
export type { Disc, Point, Window } from './geometry/shapes.ts';
export * from './heap.ts';
export * from './input/check.ts';
export * from './input/clean-text.ts';
export * from './input/document.ts';
export * as field from './input/fields.ts';
export * from './input/quantities.ts';
export * from './input/stand-ins.ts';
export { markedEncoding } from './input/text-file.ts';
export * from './limits.ts';
export * from './pieces.ts';
export * from './random.ts';
export * from './result.ts';
export { discSchema } from './scenario/disc-schema.ts';
export { scenarioDocument, storedScenario } from './scenario/document.ts';
export { compactSchema, explicitSchema } from './scenario/explicit-schema.ts';
export * from './scenario/load.ts';
export * from './scenario/override.ts';
export * from './scenario/scenario.ts';
export { idSet, utilitySchema } from './scenario/schema.ts';
export * from './sweep-summary.ts';
export * from './utility.ts';
export * from './yaml-text.ts';
