import type { Inspection, Network, ServedRegion } from '@faircell/wire';
import type { Frame, RunningFrame } from '../views.ts';
import { call, Refused } from './api.ts';
import { focusOn, state, update, WHOLE_MAP } from './state.ts';

const POLL_MS = 200;
const RETRY_MS = 1000;
const MOVING_REGIONS_POLL_MS = 3000;

/** Asks again only once it has been answered, and not at all while the tab is hidden. */
async function repeat(step: () => Promise<void>, onFailure: (error: unknown) => void): Promise<never> {
  for (;;) {
    const beganMs = performance.now();
    const pauseMs = await step().then(
      () => POLL_MS - (performance.now() - beganMs),
      (error: unknown) => {
        onFailure(error);
        return RETRY_MS;
      },
    );
    await new Promise((resolve) => setTimeout(() => requestAnimationFrame(resolve), pauseMs));
  }
}

async function readFrame(): Promise<void> {
  const frame = await call<Frame>('GET', state.span ? `view/frame?span=${state.span}` : 'view/frame');
  if (frame.phase !== 'running')
    return update({ phase: frame.phase, missing: 'missing' in frame ? frame.missing : [] });
  let network = state.run?.network;
  if (!network || frame.revision !== state.run?.frame.revision) {
    const { revision, ...fetched } = await call<Network & { revision: string }>('GET', 'view/network');
    if (revision !== frame.revision) return;
    // An unchanged network keeps its identity, and so its layout.
    if (!network || JSON.stringify(fetched) !== JSON.stringify(network)) network = fetched;
  }
  const ids = new Set(network.stations.map(({ id }) => id));
  if (![state.focus, ...state.selection].every((id) => ids.has(id))) {
    update({ selection: new Set(), scope: {}, camera: WHOLE_MAP });
    focusOn(typicalStation(network));
  }
  update({ phase: 'running', run: { frame, network } });
}

/** Some neighbours, but not the most: its buckets are few enough to read. */
function typicalStation({ stations, links }: Network): string {
  const degrees = stations.map(() => 0);
  for (const end of links.flat()) degrees[end]!++;
  const linked = [...stations.keys()].filter((index) => degrees[index]! > 0).sort((a, b) => degrees[a]! - degrees[b]!);
  return stations[linked[Math.floor(linked.length / 2)] ?? 0]!.id;
}

function regionsRevisionOf({ revision, demandView, elapsedMs }: RunningFrame): string {
  return demandView.hasFrames ? `${revision} ${Math.floor(elapsedMs / MOVING_REGIONS_POLL_MS)}` : revision;
}

async function readStation(): Promise<void> {
  const { focus, run, phase } = state;
  if (!run || phase !== 'running') return;
  const query = new URLSearchParams({ station: focus });
  const revision = regionsRevisionOf(run.frame);
  // New figures must not replace what somebody is typing.
  const isInUse = state.regionShown && state.regionsRevision?.split(' ')[0] === run.frame.revision;
  if (state.regionsRevision !== revision && !isInUse) {
    const regions = await call<ServedRegion[]>('GET', `view/regions?${query}`);
    if (focus !== state.focus) return;
    update({ regions, regionsRevision: revision });
  }
  const inspection = await call<Inspection | null>('GET', `view/station?${query}`);
  // A killed station's last lines stay readable.
  const remains = { log: [], logCount: 0, ...state.inspection, filling: undefined };
  if (focus === state.focus) update({ inspection: inspection ?? remains });
}

export function followTestbed(): void {
  repeat(readFrame, (error) =>
    update({ phase: error instanceof Refused && error.status === 401 ? 'locked' : 'offline' }),
  );
  // Whatever fails here fails for the frames too, which report it.
  repeat(readStation, () => {});
}
