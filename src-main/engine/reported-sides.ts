import { obtain } from '../domain/maps'
import type { Price, Side } from '../domain/price'
import type { Nanos } from '../domain/time'

interface Reported {
  time: Nanos
  side: Side
  qty: number
  price: Price
  execId?: string
}

interface Unpaired {
  execution: number
  side: Side
  left: number
}

/** A venue reports an execution a side at a time. This gives both sides one number. */
export class ReportedSides {
  private now: Nanos = -1
  /** Of this instant, by symbol and price, oldest first. All of one list are on one side. */
  private readonly unpaired = new Map<string, Unpaired[]>()
  private readonly byExecId = new Map<string, Unpaired>()

  /** `hasBothSides` is false for a vendor's file, in which each row is a trade of its own. */
  constructor(
    private readonly nextExecution: () => number,
    private readonly hasBothSides: boolean,
  ) {}

  /** Reading: the other side has the same id, or else the same stamp and price. A row for several takes the first's number. */
  executionOf(symbol: string, { time, side, qty, price, execId }: Reported): number {
    if (!this.hasBothSides && execId === undefined) return this.nextExecution()
    if (time !== this.now) this.unpaired.clear()
    this.now = time
    const waiting = obtain(this.unpaired, `${symbol} ${price}`, () => [])
    const named = execId === undefined ? undefined : this.byExecId.get(`${symbol} ${execId}`)
    let execution: number | undefined
    let left = qty
    for (const other of named ? [named] : waiting) {
      if (other.side === side || left === 0) break
      const paired = Math.min(left, other.left)
      if (paired > 0) execution ??= other.execution
      other.left -= paired
      left -= paired
    }
    while (waiting[0]?.left === 0) waiting.shift()
    if (execution !== undefined) return execution

    const own = { execution: this.nextExecution(), side, left }
    waiting.push(own)
    if (execId !== undefined) this.byExecId.set(`${symbol} ${execId}`, own)
    return own.execution
  }
}
