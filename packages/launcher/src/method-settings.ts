import { unknownName } from '@faircell/faults';
import { loadAlgorithm } from '@faircell/methods';
import { InputError } from '@faircell/model';
import { applySettings, isPlugIn, type Settings, settingsShape, type WrittenSettings } from '@faircell/runs';

/** The paper's parameters have flags of their own, and `--param` is another way to give them. */
const PAPER_PARAMS = ['rho', 'alpha', 'epsilon'] as const;

/** `base`, changed by what the user chose, and checked against what the method takes. */
export async function settingsFor(base: Settings, written: WrittenSettings): Promise<Settings> {
  const settings = applySettings(base, written);
  const { algorithm } = settings;
  const { onLoss = settings.onLoss, paramNames } = await loadAlgorithm(algorithm);
  if ((written.onLoss ?? onLoss) !== onLoss) throw new InputError(`--on-loss: ${algorithm} works only with ${onLoss}`);
  const misplaced = PAPER_PARAMS.find((name) => written[name] !== undefined);
  if (misplaced && algorithm !== 'textbook') throw new InputError(`--${misplaced} is for --algorithm textbook only`);

  const isTaken = (name: string): boolean => paramNames?.includes(name) ?? true;
  const stray = Object.keys(written.params ?? {}).find((name) => !isTaken(name));
  if (stray !== undefined) {
    const cause = paramNames?.length ? unknownName('parameter', stray, paramNames) : 'it takes no parameters';
    throw new InputError(`--param ${stray} is not for ${algorithm}: ${cause}`);
  }
  // A stored run's parameters were for a plug-in, and do not carry over to a method that has no use for them.
  const offered = isPlugIn(algorithm) ? settings.params : written.params;
  const params = Object.entries(offered ?? {}).filter(([name]) => isTaken(name));
  if (algorithm === 'textbook') return { ...settings, ...paperParams(written), onLoss, params: undefined };
  return { ...settings, onLoss, params: params.length > 0 ? Object.fromEntries(params) : undefined };
}

function paperParams(written: WrittenSettings): Pick<Settings, (typeof PAPER_PARAMS)[number]> {
  const given = PAPER_PARAMS.filter((name) => written.params?.[name] !== undefined).map((name) => {
    if (written[name] !== undefined) throw new InputError(`give --${name} or --param ${name}, not both`);
    const parsed = settingsShape[name].safeParse(written.params![name]);
    if (!parsed.success) throw new InputError(`--param ${name}: ${parsed.error.issues[0]!.message}`);
    return [name, parsed.data];
  });
  return Object.fromEntries(given);
}
