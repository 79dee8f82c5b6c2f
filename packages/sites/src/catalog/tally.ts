import { cleanText } from '@faircell/model';

/** An amount for each file, in memory that follows the number of files. */
export class Tally {
  readonly files: string[] = [];
  readonly amounts: number[] = [];
  /** By each spelling that was met, so that a name is cleaned once. */
  private readonly indices = new Map<string, number>();

  /** Adds to a file's amount, and says whether the file is new. */
  add(spelling: string, amount: number): boolean {
    const known = this.indices.get(spelling);
    if (known !== undefined) {
      this.amounts[known]! += amount;
      return false;
    }
    // A cell is a view of the whole chunk that it was cut from, and would keep that in memory.
    const copy = ` ${spelling}`.slice(1);
    const file = cleanText(copy);
    const isNew = file === copy || !this.indices.has(file);
    if (isNew) {
      this.indices.set(file, this.files.push(file) - 1);
      this.amounts.push(0);
    }
    const index = isNew ? this.files.length - 1 : this.indices.get(file)!;
    if (file !== copy) this.indices.set(copy, index);
    this.amounts[index]! += amount;
    return isNew;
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
