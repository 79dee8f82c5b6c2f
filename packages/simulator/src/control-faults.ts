/** What goes wrong between the stations and the coordinator. Times are those of the simulation, not of the run. */
export interface ControlFaults {
  /** The stations of each process, and how far its idea of the run's clock is ahead. */
  processes: { ids: string[]; skewMs: number }[];
  /** How long each copy of a request, reply or nudge that is sent now takes. A lost one has no copy. */
  delaysMs(nowMs: number): number[];
  /** In the order of time. The coordinator is killed, and later a new one starts from what the last had saved. */
  coordinatorOutages: { fromMs: number; toMs: number }[];
  /** A verdict before this time does not end the simulation, as it does not end the coordinator service. */
  healedAtMs: number;
}
