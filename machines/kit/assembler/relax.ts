/** A chain in which each branch pushes just the next out of reach would otherwise take a pass a branch. */
const MAX_PASSES = 64;

/**
 * Chooses between short and long forms. Every candidate starts short; each pass lays the program out and lengthens
 * those that do not reach. Nothing shrinks back, so it settles. Returns the long ones, with the last layout in force.
 */
export function relax<Candidate>(
  candidates: readonly Candidate[],
  layOut: (long: ReadonlySet<Candidate>) => void,
  reaches: (candidate: Candidate) => boolean,
): ReadonlySet<Candidate> {
  const long = new Set<Candidate>();
  for (let pass = 1; ; pass++) {
    layOut(long);
    const growing = candidates.filter((each) => !long.has(each) && (pass > MAX_PASSES || !reaches(each)));
    if (growing.length === 0) return long;
    for (const candidate of growing) long.add(candidate);
  }
}
