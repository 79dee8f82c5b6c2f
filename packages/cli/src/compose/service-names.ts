import { safeName } from '@faircell/model';
import { OWN_SERVICES } from './layout.ts';

/** A service's name is also a host name, which may not be longer. */
const LONGEST_NAME = 63;

/** Each station's service: its id where Compose and DNS, which ignores case, can take it; else a name made from it. */
export function serviceNames(ids: readonly string[]): Map<string, string> {
  const taken = new Set([...OWN_SERVICES, 'localhost']);
  const lowerCaseIds = new Set(ids.filter((id) => id === id.toLowerCase()));
  return new Map(
    ids.map((id) => {
      const folded = id.toLowerCase();
      // Compose takes a key that starts with x- for an extension.
      const plain = safeName(id) === id && id.length <= LONGEST_NAME && !folded.startsWith('x-');
      if (!plain || taken.has(folded) || (id !== folded && lowerCaseIds.has(folded)))
        return [id, safeName(`station ${id}`).toLowerCase()];
      taken.add(folded);
      return [id, id];
    }),
  );
}
