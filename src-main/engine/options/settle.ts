import { copyInto, copyOf } from '../../domain/price'
import type { Order, Series } from './book'
import { logChanges } from './book-log'
import type { Floor } from './floor'
import { generateIfOwed } from './generated-quotes'
import { display, lift } from './live-orders'
import { watchLock } from './locked-quotes'
import { canFillWhole, isMarketable, runOrder } from './matching'
import { isSameQuote, reasonFor } from './mitigation'
import { tryToOpen } from './opening'
import { electStops } from './stops'

/** Finishes a step: all that follows from it in each series that it touched, and then one decision for that series. */
export function settle(floor: Floor, mayWait: boolean = floor.terms.mode === 'reported'): void {
  const { touched } = floor
  if (touched.length > 1) touched.sort((a, b) => a.number - b.number)
  for (const series of touched) {
    if (series.state === 'pre-open') tryToOpen(floor, series)
    if (mayWait && isStillTrading(series)) awaitRestOfReports(floor, series)
    else {
      floor.halfReported.delete(series)
      if (series.state === 'open') followThrough(floor, series)
      series.justExhausted = undefined
    }
    logChanges(floor, series)
    decide(floor, series)
    series.touched = false
  }
  // Setting its length would give its memory up, to be asked for again by the next message.
  while (touched.pop());
}

/** The fills of one message are over: at its class's next row of another kind, or when the instant is. */
export function endReports(floor: Floor, root?: string): void {
  for (const series of floor.halfReported) if (root === undefined || series.contract.root === root) floor.touch(series)
  settle(floor, false)
}

/** Fills come a side at a time. Between two of them the book is not one that rests, generates or elects anything. */
function isStillTrading(series: Series): boolean {
  if (series.state !== 'open') return false
  for (const order of series.held ?? []) if (!order.allOrNone) return true
  if (!series.stops) return false
  return series.tradedHigh > 0 || (series.best('sell') > 0 && series.best('buy') >= series.best('sell'))
}

function awaitRestOfReports(floor: Floor, series: Series): void {
  if (floor.halfReported.size === 0) floor.schedule(floor.now, { task: 'end-reports' })
  floor.halfReported.add(series)
}

/** A queue, not recursion: a cascade of stops may be as long as the book is deep. */
function followThrough(floor: Floor, series: Series): void {
  const elected: Order[] = []
  for (let next = 0; ;) {
    if (floor.terms.mode === 'reported') displayRested(floor, series)
    generateIfOwed(floor, series)
    if (series.stops) {
      const market = {
        tradedHigh: series.tradedHigh,
        tradedLow: series.tradedLow,
        bid: series.best('buy'),
        ask: series.best('sell'),
      }
      for (const order of electStops(floor, series, market)) elected.push(order)
    }
    series.tradedHigh = series.tradedLow = 0

    const order = next < elected.length ? elected[next++] : fillableAllOrNone(floor, series)
    if (!order) return
    lift(floor, order)
    runOrder(floor, order)
  }
}

function fillableAllOrNone(floor: Floor, { held }: Series): Order | undefined {
  if (!held || floor.terms.mode === 'reported') return undefined
  for (const order of held) if (canFillWhole(floor, order)) return order
  return undefined
}

function displayRested(floor: Floor, series: Series): void {
  for (const order of series.held ?? []) {
    if (isMarketable(order)) continue
    lift(floor, order)
    display(floor, order)
  }
}

/** Rule 1082(a)(ii)(C): one decision for each change of the true best bid and offer. */
function decide(floor: Floor, series: Series): void {
  const quote = series.top()
  if (floor.terms.mode === 'replay') watchLock(floor, series, quote)
  if (isSameQuote(quote, series.shown)) return
  const percent = series.optionClass.mitigationPercent
  const reason = reasonFor(series.sent, quote, percent)
  floor.emit({
    kind: 'decision',
    time: floor.now,
    origin: floor.origin,
    contract: series.contract,
    quote,
    lastSent: copyOf(series.sent),
    percent,
    reason,
  })
  copyInto(series.shown, quote)
  if (reason !== 'small-increase') copyInto(series.sent, quote)
}
