import { Access } from './access';
import { Outcome } from './trace';

const CHECKS: readonly Outcome['kind'][] = ['tested', 'degrades', 'fails', 'defaulted', 'stand-in'];

/** A read, and all that comes of it. */
export interface Followed {
  readonly access: Access;
  readonly outcomes: readonly Outcome[];
}

/** Lets the check of one read cover others: `if (process.env.A)` also speaks for the next `process.env.A`. */
export class Checks {
  private readonly byRange = new Map<string, Outcome[]>();

  public constructor(followed: readonly Followed[]) {
    for (const { access, outcomes } of followed) {
      for (const check of outcomes.filter(isCheck)) {
        this.add(fileOf(access), check);
        this.add(placeOf(access), check);
      }
    }
  }

  /** The outcomes of a read. If it has no check of its own, they include those of the reads that cover it. */
  public outcomesWith({ access, outcomes }: Followed): readonly Outcome[] {
    if (outcomes.some(isCheck)) {
      return outcomes;
    }
    // Each call of a helper may ask for other checks, so only the reads of that one call cover each other.
    const covering = this.byRange.get(access.isPlain ? fileOf(access) : placeOf(access)) ?? [];
    const checks = covering.filter((outcome) => !isDefault(outcome));
    if (checks.length > 0 || covering.length === 0) {
      return [...outcomes, ...checks];
    }
    // A default elsewhere does not help this read, but shows that the variable is meant to be optional.
    return [...outcomes.map(inDoubt), { kind: 'logged', place: access.place }];
  }

  /** One outcome of each kind is enough. */
  private add(range: string, check: Outcome): void {
    const known = this.byRange.get(range) ?? [];
    if (!known.some(({ kind, isSure }) => kind === check.kind && isSure === check.isSure)) {
      this.byRange.set(range, [...known, check]);
    }
  }
}

function fileOf({ name, at }: Access): string {
  return `${name} ${at.module.file.relativePath}`;
}

function placeOf(access: Access): string {
  return `${fileOf(access)}:${access.at.offset}`;
}

function isCheck({ kind }: Outcome): boolean {
  return CHECKS.includes(kind);
}

function isDefault({ kind }: Outcome): boolean {
  return kind === 'defaulted' || kind === 'stand-in';
}

function inDoubt(outcome: Outcome): Outcome {
  return { ...outcome, trace: outcome.trace && { ...outcome.trace, isSure: false } };
}
