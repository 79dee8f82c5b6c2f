import { cleanText } from '@faircell/model';

/** An object finds a key sooner than a Map does, but stalls once it has millions. The popular files come early. */
const MOST_EARLY_FILES = 250_000;

/** An amount for each file, in memory that follows the number of files. */
export class Tally {
  readonly files: string[] = [];
  private readonly amounts: number[] = [];
  private readonly earlyIndices: Record<string, number> = Object.create(null);
  private readonly laterIndices = new Map<string, number>();

  /** Adds to a file's amount, and says whether the file is new. */
  add(spelling: string, amount: number): boolean {
    const index = this.indexOf(spelling) ?? this.indexOf(cleanText(spelling));
    if (index !== undefined) {
      this.amounts[index]! += amount;
      return false;
    }
    // A cell is a view of the whole chunk that it was cut from. Only a copy lets that chunk go.
    const file = ` ${cleanText(spelling)}`.slice(1);
    if (this.files.length < MOST_EARLY_FILES) this.earlyIndices[file] = this.files.length;
    else this.laterIndices.set(file, this.files.length);
    this.files.push(file);
    this.amounts.push(amount);
    return true;
  }

  private indexOf(file: string): number | undefined {
    return this.earlyIndices[file] ?? this.laterIndices.get(file);
  }

  total(): number {
    return this.amounts.reduce((sum, amount) => sum + amount, 0);
  }

  /** The files with the largest amounts, largest first. Equal ones stay in the order in which they came. */
  top(count: number): [file: string, amount: number][] {
    const { files, amounts } = this;
    return [...files.keys()]
      .sort((a, b) => amounts[b]! - amounts[a]!)
      .slice(0, count)
      .map((index) => [files[index]!, amounts[index]!]);
  }
}
