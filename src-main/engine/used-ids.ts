/** The order ids of a day, of which none may be used twice. Most tapes count theirs up, and those need no hash table. */
export class UsedIds {
  private readonly rising: string[] = []
  private readonly others = new Set<string>()
  private highest = ''

  has(id: string): boolean {
    if (isAfter(id, this.highest)) return false
    const { rising } = this
    let low = 0
    for (let high = rising.length; low < high;) {
      const middle = (low + high) >> 1
      if (isAfter(id, rising[middle] as string)) low = middle + 1
      else high = middle
    }
    return rising[low] === id || this.others.has(id)
  }

  add(id: string): void {
    if (isAfter(id, this.highest)) this.rising.push((this.highest = id))
    else this.others.add(id)
  }
}

/** By length first, so that O10 follows O9. */
function isAfter(id: string, other: string): boolean {
  return id.length === other.length ? id > other : id.length > other.length
}
