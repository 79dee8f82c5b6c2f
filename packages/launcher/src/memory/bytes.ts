import { field, quoted } from '@faircell/model';

const UNIT_POWERS = { m: 2, g: 3, t: 4 };

/** An amount of memory such as `8GB`, `512 MiB` or `2g`, in bytes. */
export const bytesField = field.text.transform((text, context) => {
  const [, amount, unit, binary] = /^\s*(\d+(?:\.\d+)?)\s*([mgt])(i)?b?\s*$/i.exec(text) ?? [];
  if (unit && Number(amount) > 0)
    return Number(amount) * (binary ? 1024 : 1000) ** UNIT_POWERS[unit.toLowerCase() as keyof typeof UNIT_POWERS];
  context.addIssue({
    code: 'custom',
    message: `${quoted(text)} is not an amount of memory: write it like 8GB or 500MB`,
  });
  return 0;
});

export function formatBytes(bytes: number): string {
  return bytes < 1e9 ? `${Math.round(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;
}
