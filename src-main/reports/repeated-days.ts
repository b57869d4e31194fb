import { classesOf } from '../store/queries/dissemination'
import type { StoredRun } from '../store/queries/runs'
import type { Store } from '../store/store'

interface Held {
  run: StoredRun
  classes: string[]
}

/** Of a period's runs, those that do not repeat another, with a sentence on each that does or may. */
export function withoutRepeats(store: Store, runs: StoredRun[]): { kept: StoredRun[]; notes: string[] } {
  const all = runs.map((run) => ({ run, classes: classesOf(store, run.run).sort() }))
  const notes: string[] = []
  const kept = all.filter((each) => {
    const other = all.findLast((candidate) => standsFor(candidate, each))
    if (other) notes.push(`Run ${each.run.run}, since run ${other.run.run} is of the same day and input.`)
    return !other
  })
  for (const [at, later] of kept.entries()) {
    for (const { run } of kept.slice(0, at).filter((earlier) => overlap(earlier, later)))
      notes.push(
        `Nothing of runs ${run.run} and ${later.run.run}, though they share a class and hours of ${run.date}. Their inputs differ, so both count.`,
      )
  }
  return { kept: kept.map(({ run }) => run), notes }
}

/** A later run of the same rows, in whatever files they came, or the whole of which the other is a subset. */
function standsFor(one: Held, other: Held): boolean {
  const [a, b] = [one.run, other.run]
  if (a.date !== b.date || !other.classes.every((root) => one.classes.includes(root))) return false
  const areSameFiles = hashesOf(a) === hashesOf(b)
  if (one.classes.length > other.classes.length) return areSameFiles
  return a.run > b.run && (areSameFiles || (a.events === b.events && a.firstNanos === b.firstNanos))
}

function overlap({ run: a, classes }: Held, { run: b, classes: others }: Held): boolean {
  const areTogether = a.date === b.date && a.firstNanos <= b.lastNanos && b.firstNanos <= a.lastNanos
  return areTogether && classes.some((root) => others.includes(root))
}

function hashesOf({ files }: StoredRun): string {
  return files
    .map(({ sha256 }) => sha256)
    .sort()
    .join()
}
